package page

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"image/gif"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/chromedp/cdproto/browser"
	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"eden/internal/browsertest"
	"eden/internal/lettering"
	"eden/life"
)

func TestServedInChromium(t *testing.T) {
	server := httptest.NewServer(New(2))
	defer server.Close()
	v := visit(t, server.URL+"/")
	v.tour()

	server.CloseClientConnections()
	server.Close()
	v.click("[value=garden]")
	v.Expect(text("#answer-alert"), "Eden is not answering: start it again, with eden web.")
}

func TestSiteInChromium(t *testing.T) {
	v := visit(t, serveSite(t))
	v.tour()
}

// BenchmarkSite times the 10x10 Garden in WebAssembly, from the click to the verdict, in a page just loaded.
func BenchmarkSite(b *testing.B) {
	v := visit(b, serveSite(b))
	for b.Loop() {
		b.StopTimer()
		v.Do(chromedp.Reload())
		v.pick("A 10x10 Garden of Eden", "10x10, 56 live")
		b.StartTimer()
		v.ask("garden", "Yes, it is a Garden of Eden.")
	}
}

// serveSite makes the site, checks its size, and serves it from a folder as any static host would.
func serveSite(t testing.TB) (url string) {
	if _, err := exec.LookPath("make"); err != nil {
		t.Skip("make is not on PATH")
	}
	root := t.TempDir()
	site := filepath.Join(root, "eden")
	if output, err := exec.Command("make", "-C", "../../..", "site", "SITE="+site).CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, output)
	}
	var download bytes.Buffer
	for _, path := range must(filepath.Glob(filepath.Join(site, "*"))) {
		packer := gzip.NewWriter(&download)
		must(packer.Write(must(os.ReadFile(path))))
		must(0, packer.Close())
	}
	t.Logf("the site is %d bytes, gzipped", download.Len())
	if download.Len() > 4e6 {
		t.Error("that is over 4 MB")
	}
	server := httptest.NewServer(http.FileServer(http.Dir(root)))
	t.Cleanup(server.Close)
	return server.URL + "/eden/"
}

var text = browsertest.Text

// A visitor uses the page.
type visitor struct {
	browsertest.Tab
	t testing.TB
}

func visit(t testing.TB, url string) visitor {
	v := visitor{browsertest.Start(t), t}
	v.Do(chromedp.EmulateViewport(1200, 900), chromedp.Navigate(url))
	for _, name := range []string{"clipboard-read", "clipboard-write"} {
		must(chromedp.CallBrowser(v.Context, browser.SetPermission, browser.SetPermissionParams{
			Permission: &browser.PermissionDescriptor{Name: name}, Setting: browser.PermissionSettingGranted,
		}))
	}
	return v
}

// tour is the same for both forms of the page.
func (v visitor) tour() {
	v.screenshot("start")
	v.draws()
	v.survivesErrors()
	v.asksAboutAGarden()
	v.reversesAWord()
	v.stopsLongWork()
}

func (v visitor) draws() {
	v.Expect(text("#census"), "12x12, 0 live")
	v.fill("#width", "3")
	v.fill("#height", "3")
	v.click("#board") // in its middle
	v.Expect(text("#census"), "3x3, 1 live")
	v.Do(chromedp.KeyEvent(kb.ArrowUp + " " + kb.ArrowLeft + "f"))
	v.Expect(text("#announcer"), "Column 1, row 1: free")
	v.Expect("location.hash", "#rle=%3Fo$bo&x=3&y=3&rule=B3/S23")
	v.Do(chromedp.Reload())
	v.Expect(text("#census"), "3x3, 2 live, 1 free")
	v.click("#clear")
	v.Expect(text("#census"), "3x3, 0 live")
	v.drag()
	v.Expect(text("#census"), "3x3, 3 live")
	v.click("#undo")
	v.click("#undo")
	v.Expect(text("#census"), "3x3, 2 live, 1 free")
}

func (v visitor) survivesErrors() {
	v.paste("x = 1, y = 1, rule = <b>B9</b>\no!")
	v.Expect(text("#pattern-alert")+`.includes("<b>B9</b>")`, true)
	v.fill("#rule", "B2/S34H")
	v.click("[value=garden]")
	v.Expect(text("#answer-alert")+`.includes("hexagonal")`, true)
	v.Expect(text("#census"), "3x3, 2 live, 1 free")
	v.screenshot("error")

	// A warning names an option, and the file is read again once that is set.
	v.paste("x = 3, y = 2, rule = LifeHistory\n.AB$2AB!")
	v.Expect(text("#pattern-notes .warning")+`?.includes("Published orphan")`, true)
	v.screenshot("warning")
	v.click("#history-orphan")
	v.Expect(text("#census"), "3x2, 3 live, 1 free")

	path := filepath.Join(v.t.TempDir(), "glider.png")
	var picture bytes.Buffer
	must(0, (&life.File{Pattern: must(life.FromRows(".O.", "..O", "OOO")), Rule: life.Conway}).WritePNG(&picture))
	must(0, os.WriteFile(path, picture.Bytes(), 0o600))
	v.Do(chromedp.SetUploadFiles(chromedp.CSS("#file"), []string{path}))
	v.Expect(text("#census"), "3x3, 5 live")
	v.ask("parents", "It has 19,804 parents.")
	v.click("#reading summary")
}

func (v visitor) asksAboutAGarden() {
	v.pick("A 10x10 Garden of Eden", "10x10, 56 live")
	v.Expect(`document.querySelector("#stale").hidden`, false)
	v.ask("garden", "Yes, it is a Garden of Eden.")
	v.screenshot("garden")

	// Seeds has Gardens that are far quicker to shrink.
	v.transfer(`DragEvent("drop", { dataTransfer: data })`, "x = 4, y = 4, rule = B2/S\n4o$4o$4o$4o!")
	v.Expect(text("#census"), "4x4, 16 live")
	v.ask("orphan", "It needs 8 cells, 8 of them live.")
	v.Expect(browsertest.Cells("#screen .free"), 8)
	post := v.copy("#copy-forum")
	if orphan := read(post); orphan.Defined() != 8 || !strings.HasPrefix(post, "[code]") {
		v.t.Errorf("copied %s", post)
	}
	if saved := read(string(v.Download("#save-png", "orphan-*.png"))); !saved.Equal(read(post)) {
		v.t.Errorf("saved\n%s", saved)
	}
}

func (v visitor) reversesAWord() {
	v.fill("#rule", "Life")
	v.Do(chromedp.SendKeys(chromedp.CSS("#word"), "I"+kb.Enter))
	word := must(lettering.Write("I"))
	v.Expect(text("#census"), fmt.Sprintf("5x9, %d live", word.Live()))
	v.fill("#generations", "2")
	v.ask("ancestor", "This evolves into it in 2 generations.")
	v.Expect(text("#caption")+`.startsWith("Generation 2")`, true)
	v.Expect(browsertest.Cells("#screen .live"), word.Live())
	ancestor := read(v.copy("#copy-rle"))
	if end := life.Conway.Step(life.Conway.Step(ancestor.Pad(2))); !end.Trim(life.Dead).Equal(word.Trim(life.Dead)) {
		v.t.Errorf("the ancestor evolves into\n%s", end)
	}
	if frames := len(must(gif.DecodeAll(bytes.NewReader(v.Download("#save-gif", "ancestor-*.gif")))).Image); frames != 3 {
		v.t.Errorf("the GIF has %d frames", frames)
	}

	link := v.copy("#copy-answer-link")
	v.Do(chromedp.Navigate("about:blank"), chromedp.Navigate(link))
	v.Expect(text("#headline"), "This is how it evolves in 2 generations.")
	if linked := read(v.Evaluate(text("#rle"))); !linked.Equal(ancestor) {
		v.t.Errorf("the link holds\n%s", linked)
	}
}

// stopsLongWork waits for the annealing to improve on the first picture, and saves it meanwhile.
func (v visitor) stopsLongWork() {
	v.Do(chromedp.SendKeys(chromedp.CSS("#word"), "Eden"+kb.Enter))
	word := must(lettering.Write("Eden"))
	v.Expect(text("#census")+`.endsWith(" `+strconv.Itoa(word.Live())+` live")`, true)
	v.fill("#generations", "5")
	v.click("[value=nearest]")
	v.Expect(text("#headline")+`.match(/With (\d+)/)?.[1] < `+strconv.Itoa(word.Live()), true)
	v.screenshot("working")
	if copied := read(string(v.Download("#save-png", "ancestor-*.png"))); copied.Live() == 0 {
		v.t.Error("the best so far is empty")
	}
	v.Do(chromedp.KeyEvent(kb.Escape))
	v.Expect(text("#clock")+`.startsWith("Stopped")`, true)
	v.Expect(text("#headline")+`.startsWith("With")`, true)

	v.Do(chromedp.EmulateViewport(360, 740))
	must(chromedp.Call(v.Context, emulation.SetEmulatedMedia, emulation.SetEmulatedMediaParams{
		Features: []*emulation.MediaFeature{{Name: "prefers-color-scheme", Value: "dark"}},
	}))
	v.pick("Glider", "5x5, 5 live")
	v.fill("#generations", "1")
	v.ask("garden", "No, it has a parent.")
	v.Expect("document.documentElement.scrollWidth <= innerWidth", true)
	v.screenshot("phone")
}

func read(file string) *life.Pattern {
	return must(life.Read(strings.NewReader(file), life.ReadOptions{})).Pattern
}

func (v visitor) click(selector string) {
	v.t.Helper()
	v.Do(chromedp.Click(chromedp.CSS(selector)))
}

// drag strokes the middle row of a 3x3 drawing, from end to end in one move.
func (v visitor) drag() {
	v.t.Helper()
	var x, y, cell float64
	must(fmt.Sscan(v.Evaluate(`(({ x, y, width, height }) => [x + width / 2, y + height / 2, height / 3].join(" "))(
		document.querySelector("#board").getBoundingClientRect())`), &x, &y, &cell))
	v.Do(chromedp.MouseEvent("mousePressed", x-cell, y, chromedp.ButtonLeft),
		chromedp.MouseEvent("mouseMoved", x+cell, y, chromedp.ButtonLeft),
		chromedp.MouseEvent("mouseReleased", x+cell, y, chromedp.ButtonLeft))
}

func (v visitor) ask(task, headline string) {
	v.t.Helper()
	v.click("[value=" + task + "]")
	v.Expect(`document.querySelector("#working").hidden && `+text("#headline"), headline)
}

func (v visitor) fill(selector, value string) {
	v.t.Helper()
	v.Evaluate(fmt.Sprintf(`document.querySelector(%q).select()`, selector))
	v.Do(chromedp.SendKeys(chromedp.CSS(selector), value+kb.Tab))
}

func (v visitor) pick(example, census string) {
	v.t.Helper()
	option := fmt.Sprintf(`[...document.querySelectorAll("#examples option")].find((o) => o.text === %q)`, example)
	v.Expect(option+" !== undefined", true)
	v.Evaluate(option + ".selected = true")
	v.Evaluate(`document.querySelector("#examples").dispatchEvent(new Event("change"))`)
	v.Expect(text("#census"), census)
}

func (v visitor) paste(file string) {
	v.t.Helper()
	v.transfer(`ClipboardEvent("paste", { clipboardData: data })`, file)
}

// transfer sends the page an event whose data is a file's text.
func (v visitor) transfer(event, file string) {
	v.t.Helper()
	v.Evaluate(fmt.Sprintf(`((data) => {
		data.setData("text/plain", %q);
		dispatchEvent(new %s);
	})(new DataTransfer())`, file, event))
}

// copy clicks a button, and returns what it puts on the clipboard.
func (v visitor) copy(selector string) string {
	v.t.Helper()
	v.Evaluate(fmt.Sprintf(`(globalThis.copied = undefined, new MutationObserver(async () => {
		globalThis.copied = await navigator.clipboard.readText();
	}).observe(document.querySelector(%q), { attributeFilter: ["class"] }))`, selector))
	v.click(selector)
	v.Expect("globalThis.copied !== undefined", true)
	return v.Evaluate("globalThis.copied")
}

// screenshot saves the page in the folder that EDEN_SCREENSHOTS names, if it names one.
func (v visitor) screenshot(name string) {
	if folder := os.Getenv("EDEN_SCREENSHOTS"); folder != "" {
		picture := must(chromedp.Run(v.Context, chromedp.FullScreenshot(100)))
		must(0, os.WriteFile(filepath.Join(folder, v.t.Name()+"-"+name+".png"), picture, 0o600))
	}
}
