package browser

import (
	"fmt"
	"testing"
	"time"

	"github.com/chromedp/chromedp/kb"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/testkit/viewtest"
	"github.com/imf-tev/imf-tev/view"
)

// BenchmarkChromium times a page of 100,000 events, each step up to the frame
// that shows its result. The first search includes making the index.
func BenchmarkChromium(b *testing.B) {
	tab := newTab(b)
	html := inputPage(b, viewtest.Document("25", viewtest.Numbered(100_000)...), view.Options{}, imf.Env{})
	url := tab.save(html)
	keys := func(keys ...string) func() {
		return func() {
			tab.press(keys...)
			tab.until("true")
		}
	}
	search := func(text, count string) func() {
		return func() {
			tab.press(text)
			tab.until(fmt.Sprintf("document.getElementById('count').textContent.startsWith(%q)", count))
		}
	}
	steps := []struct {
		name string
		run  func()
	}{
		{"open", func() { tab.open(url) }},
		{"zoom", keys("+")},
		{"pan", keys(kb.ArrowRight)},
		{"select", func() { tab.press(kb.ArrowDown); tab.shows("#inspector", "Fields") }},
		{"first-search", search("/"+kb.Backspace+"u", "20,000 of")},
		{"search", search("z", "0 of")},
	}
	total := make([]time.Duration, len(steps))
	for b.Loop() {
		for i, step := range steps {
			start := time.Now()
			step.run()
			total[i] += time.Since(start)
		}
	}
	for i, step := range steps {
		b.ReportMetric(float64(total[i].Milliseconds())/float64(b.N), step.name+"-ms")
	}
	b.ReportMetric(float64(len(html))/1e6, "page-MB")
}
