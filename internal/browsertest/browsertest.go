// Package browsertest drives pages in Chromium, for tests.
package browsertest

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
	"time"

	"github.com/chromedp/cdproto/browser"
	"github.com/chromedp/chromedp"
)

// patience is generous, for a crowded machine. Nothing waits it out.
const patience = 3 * time.Minute

// A Tab is one tab of a browser, which closes with its test.
type Tab struct {
	context.Context
	t testing.TB
}

// Start opens a tab, or skips the test if there is no Chromium.
func Start(t testing.TB, more ...chromedp.ExecAllocatorOption) Tab {
	path, err := exec.LookPath("chromium")
	if err != nil {
		t.Skip("chromium is not on PATH")
	}
	options := append(chromedp.DefaultExecAllocatorOptions[:],
		chromedp.ExecPath(path),
		chromedp.DisableGPU,
		chromedp.WSURLReadTimeout(patience),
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

// Evaluate returns a JavaScript expression's value, as a string.
func (tab Tab) Evaluate(expression string) string {
	tab.t.Helper()
	value, err := chromedp.Run(tab, chromedp.Evaluate[string]("String("+expression+")"))
	if err != nil {
		tab.t.Fatalf("%s: %v", expression, err)
	}
	return value
}

// Download clicks an element, and returns the file that the browser then saves. The name may be a glob.
func (tab Tab) Download(selector, name string) []byte {
	tab.t.Helper()
	folder := tab.t.TempDir()
	_, err := chromedp.CallBrowser(tab, browser.SetDownloadBehavior, browser.SetDownloadBehaviorParams{
		Behavior: browser.SetDownloadBehaviorBehaviorAllow, DownloadPath: folder,
	})
	if err != nil {
		tab.t.Fatal(err)
	}
	tab.Do(chromedp.Click(chromedp.CSS(selector)))
	for {
		if matches, _ := filepath.Glob(filepath.Join(folder, name)); len(matches) > 0 {
			if saved, _ := os.ReadFile(matches[0]); len(saved) > 0 {
				return saved
			}
		}
		tab.Do(chromedp.Sleep(20 * time.Millisecond))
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

// Cells is the expression for the number of cells that one path of a picture covers.
func Cells(selector string) string {
	return fmt.Sprintf(`[...document.querySelector(%q)?.getAttribute("d").matchAll(/h(\d+)/g) ?? []]`+
		`.reduce((sum, run) => sum + Number(run[1]), 0)`, selector)
}
