package browser

import (
	"context"
	"fmt"
	"net/url"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/imf-tev/imf-tev/internal/testkit"
)

// patience tells a page that is stuck from a busy machine. It is not a target.
const patience = 3 * time.Minute

// A tab is headless Chromium. Any message on its console fails the test.
type tab struct {
	testing.TB
	ctx context.Context
}

func newTab(t testing.TB) tab {
	if testing.Short() {
		t.Skip("starts Chromium")
	}
	flags := slices.Concat(chromedp.DefaultExecAllocatorOptions[:], []chromedp.ExecAllocatorOption{
		chromedp.ExecPath(testkit.Tool(t, "chromium")),
		chromedp.WSURLReadTimeout(patience),
		chromedp.Flag("no-sandbox", os.Geteuid() == 0), // as root it does not start otherwise
	})
	for _, name := range []string{
		"disable-gpu", "disable-quic", "no-first-run", "disable-background-networking", "disable-component-update",
		"disable-sync",
	} {
		flags = append(flags, chromedp.Flag(name, true))
	}
	ctx, stopBrowser := chromedp.NewExecAllocator(context.Background(), flags...)
	ctx, closeTab := chromedp.NewContext(ctx)
	messages, done := chromedp.Console(ctx), make(chan struct{})
	go func() {
		defer close(done)
		for m, err := range messages {
			if err != nil {
				return
			}
			t.Errorf("console: %s", m)
		}
	}()
	t.Cleanup(func() {
		closeTab()
		stopBrowser()
		<-done
	})
	b := tab{t, ctx}
	b.do(chromedp.EmulateViewport(1366, 768))
	return b
}

func (b tab) do(steps ...chromedp.Action[chromedp.Void]) {
	b.Helper()
	ctx, cancel := context.WithTimeout(b.ctx, patience)
	defer cancel()
	testkit.NoError(b, chromedp.Do(ctx, steps...))
}

// save writes a page and returns its URL.
func (b tab) save(html []byte) string {
	path := filepath.Join(b.TempDir(), "page.html")
	testkit.NoError(b, os.WriteFile(path, html, 0o666))
	return (&url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(path), "/")}).String()
}

func (b tab) open(url string) {
	b.Helper()
	b.do(chromedp.Navigate(url))
	b.until("document.body.classList.contains('ready')")
}

func eval[T any](b tab, script string) T {
	b.Helper()
	v, err := chromedp.Run(b.ctx, chromedp.Evaluate[T](script, chromedp.EvalAwaitPromise))
	testkit.NoError(b, err)
	return v
}

// until waits for a condition, and then for the frame that shows it.
func (b tab) until(condition string) {
	b.Helper()
	if !eval[bool](b, `(async () => {
		const holds = () => `+condition+`;
		for (const end = Date.now() + `+fmt.Sprint(patience.Milliseconds())+`; !holds() && Date.now() < end; ) {
			await new Promise((r) => setTimeout(r, 5));
		}
		await new Promise((r) => requestAnimationFrame(() => setTimeout(r)));
		return Boolean(holds());
	})()`) {
		b.Fatalf("never true: %s\nthe page says:\n%s", condition, eval[string](b, "document.body.innerText"))
	}
}

// shows waits for texts in an element. Any white space matches one space.
func (b tab) shows(selector string, texts ...string) {
	b.Helper()
	for _, text := range texts {
		b.until(fmt.Sprintf(`document.querySelector(%q).innerText.replace(/\s+/g, " ").includes(%q)`, selector, text))
	}
}

func (b tab) click(selector string) {
	b.Helper()
	b.do(chromedp.Click(chromedp.CSS(selector)))
}

func (b tab) press(keys ...string) {
	b.Helper()
	b.do(chromedp.KeyEvent(strings.Join(keys, "")))
}

// enter goes to a field by its shortcut and types. Unlike a keyboard, chromedp
// types the shortcut too, although the page has cancelled it.
func (b tab) enter(shortcut string, keys ...string) {
	b.Helper()
	b.press(shortcut, kb.Backspace, strings.Join(keys, ""))
}
