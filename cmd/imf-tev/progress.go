package main

import (
	"io"
	"os"
	"sync"
	"time"

	"github.com/vbauerster/mpb/v8"
	"github.com/vbauerster/mpb/v8/decor"
	"golang.org/x/term"

	"github.com/imf-tev/imf-tev/internal/text"
)

// progress shows one bar, for the task that reported last.
type progress struct {
	w     io.Writer
	delay time.Duration // work that is over sooner shows nothing
	since time.Time

	mu    sync.Mutex
	task  string
	total int64
	bars  *mpb.Progress
	bar   *mpb.Bar
}

func isTerminal(w io.Writer) bool {
	f, ok := w.(*os.File)
	return ok && term.IsTerminal(int(f.Fd()))
}

func newProgress(w io.Writer) *progress {
	if !isTerminal(w) || os.Getenv("TERM") == "dumb" {
		return nil
	}
	return &progress{w: w, delay: 300 * time.Millisecond, since: time.Now()}
}

func (p *progress) update(task string, done, total int64) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if time.Since(p.since) < p.delay || total <= 0 {
		return
	}
	if p.bar == nil || task != p.task || total != p.total {
		p.remove()
		p.task, p.total = task, total
		p.bars = mpb.New(mpb.WithOutput(p.w), mpb.WithAutoRefresh(), mpb.WithWidth(40))
		p.bar = p.bars.AddBar(total, mpb.BarRemoveOnComplete(),
			mpb.PrependDecorators(decor.Name(text.Printable(task), decor.WCSyncSpaceR)),
			mpb.AppendDecorators(decor.CountersKibiByte("% .1f / % .1f")))
	}
	p.bar.SetCurrent(min(done, total-1)) // a full bar is removed, but a second pass may follow
}

// clear takes the bar off the screen for a while, so that text can be written.
func (p *progress) clear() {
	if p == nil {
		return
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	p.remove()
	p.since = time.Now()
}

func (p *progress) remove() {
	if p.bar != nil {
		p.bar.Abort(true)
		p.bars.Wait()
		p.bar = nil
	}
}
