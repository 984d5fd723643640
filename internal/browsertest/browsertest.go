// Package browsertest drives pages in Chromium, for tests.
package browsertest

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"os/exec"
	"testing"
	"time"

	"github.com/chromedp/chromedp"
)

// patience is generous, for a crowded machine. Nothing waits it out.
const patience = 2 * time.Minute

// A Tab is one tab of a browser, which closes with its test.
type Tab struct {
	context.Context
	t *testing.T
}

// Start opens a tab, or skips the test if there is no Chromium.
func Start(t *testing.T, more ...chromedp.ExecAllocatorOption) Tab {
	path, err := exec.LookPath("chromium")
	if err != nil {
		t.Skip("chromium is not on PATH")
	}
	options := append(chromedp.DefaultExecAllocatorOptions[:],
		chromedp.ExecPath(path),
		chromedp.DisableGPU,
		chromedp.Flag("disable-quic", true),
		chromedp.Flag("disable-component-update", true),
		chromedp.Flag("no-sandbox", os.Geteuid() == 0))
	ctx, stopWaiting := context.WithTimeout(context.Background(), patience)
	t.Cleanup(stopWaiting)
	ctx, stopBrowser := chromedp.NewExecAllocator(ctx, append(options, more...)...)
	t.Cleanup(stopBrowser)
	ctx, closeTab := chromedp.NewContext(ctx)
	t.Cleanup(closeTab)
	return Tab{ctx, t}
}

// Do takes some steps.
func (tab Tab) Do(steps ...chromedp.Action[chromedp.Void]) {
	tab.t.Helper()
	if err := chromedp.Do(tab, steps...); err != nil {
		tab.t.Fatal(err)
	}
}

// Expect waits for a JavaScript expression to have a value.
func (tab Tab) Expect(expression string, want any) {
	tab.t.Helper()
	for got := ""; ; time.Sleep(20 * time.Millisecond) {
		// An error may only mean that the page is being loaded.
		next, err := chromedp.Run(tab, chromedp.Evaluate[string]("String("+expression+")"))
		if tab.Err() != nil {
			tab.t.Fatalf("%s is %q, want %v", expression, got, want)
		}
		if err == nil && next == fmt.Sprint(want) {
			return
		}
		got = cmp.Or(next, fmt.Sprint(err))
	}
}

// Text is the expression for the text of the first element that a selector matches.
func Text(selector string) string {
	return fmt.Sprintf("document.querySelector(%q)?.textContent", selector)
}

// Count is the expression for how many elements a selector matches.
func Count(selector string) string {
	return fmt.Sprintf("document.querySelectorAll(%q).length", selector)
}
