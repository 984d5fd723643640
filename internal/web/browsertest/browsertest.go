// Package browsertest drives Chromium for the tests of the dashboard and the page.
package browsertest

import (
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

const pollTime = 20 * time.Millisecond

// A Tab is a page in Chromium. Its methods end the test if they fail.
type Tab struct {
	Context context.Context
	t       testing.TB
}

// Start starts Chromium for the length of a test, or skips the test if there is none.
func Start(t testing.TB) *Tab {
	path, err := exec.LookPath("chromium")
	if err != nil {
		t.Skip("chromium is not on PATH")
	}
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(path), chromedp.DisableGPU,
		chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true),
		chromedp.Flag("no-sandbox", os.Geteuid() == 0), chromedp.WSURLReadTimeout(patience))
	ctx, stopWaiting := context.WithTimeout(context.Background(), patience)
	t.Cleanup(stopWaiting)
	ctx, stopBrowser := chromedp.NewExecAllocator(ctx, options...)
	t.Cleanup(stopBrowser)
	ctx, closeTab := chromedp.NewContext(ctx)
	t.Cleanup(closeTab)
	return &Tab{ctx, t}
}

// Do takes steps.
func (tab *Tab) Do(steps ...chromedp.Action[chromedp.Void]) {
	tab.t.Helper()
	if err := chromedp.Do(tab.Context, steps...); err != nil {
		tab.t.Fatal(err)
	}
}

// Value returns a JavaScript expression's value, as a string.
func (tab *Tab) Value(expression string) string {
	tab.t.Helper()
	value, err := chromedp.Run(tab.Context, chromedp.Evaluate[string]("String("+expression+")"))
	if err != nil {
		tab.t.Fatalf("%s: %v", expression, err)
	}
	return value
}

// Expect waits for a JavaScript expression to have a value.
func (tab *Tab) Expect(expression string, want any) {
	tab.t.Helper()
	for last := ""; ; time.Sleep(pollTime) {
		got, err := chromedp.Run(tab.Context, chromedp.Evaluate[string]("String("+expression+")"))
		if err != nil {
			tab.t.Fatalf("%s is %q, want %v: %v", expression, last, want, err)
		}
		if got == fmt.Sprint(want) {
			return
		}
		last = got
	}
}

// Download clicks an element, and returns the file of that name that the browser then saves.
func (tab *Tab) Download(selector, name string) []byte {
	tab.t.Helper()
	folder := tab.t.TempDir()
	_, err := chromedp.CallBrowser(tab.Context, browser.SetDownloadBehavior, browser.SetDownloadBehaviorParams{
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
		tab.Do(chromedp.Sleep(pollTime))
	}
}

// Text is the expression for an element's text.
func Text(selector string) string {
	return fmt.Sprintf("document.querySelector(%q)?.textContent", selector)
}

// Count is the expression for the number of elements that match.
func Count(selector string) string {
	return fmt.Sprintf("document.querySelectorAll(%q).length", selector)
}

// Cells is the expression for the number of cells that one path of a picture covers.
func Cells(selector string) string {
	return fmt.Sprintf(`[...document.querySelector(%q)?.getAttribute("d").matchAll(/h(\d+)/g) ?? []]`+
		`.reduce((sum, run) => sum + Number(run[1]), 0)`, selector)
}
