package s3fs

import (
	"context"
	"sync"
)

// One connection to S3 is slow, so several ranges are fetched at a time. All the
// files of a Client share maxBuffers of spanSize, which bounds its memory.
const (
	spanSize   = 2 << 20
	maxBuffers = 16
)

// A span is a range of an object that is being fetched ahead of its reader.
type span struct {
	start  int64
	data   []byte
	cancel context.CancelFunc
	done   chan struct{}
	err    error // set before done is closed
}

func (s *span) end() int64              { return s.start + int64(len(s.data)) }
func (s *span) holds(offset int64) bool { return s.start <= offset && offset < s.end() }

func (s *span) read(p []byte, offset int64) (int, error) {
	<-s.done
	if s.err != nil {
		return 0, s.err
	}
	return copy(p, s.data[offset-s.start:]), nil
}

// fetchAhead starts the spans from an offset to a limit, as far as there are
// buffers. It never waits for one, since an idle file may hold them.
func (f *file) fetchAhead(offset, limit int64) {
	if len(f.ahead) > 0 && offset < f.ahead[0].start {
		f.dropAhead(len(f.ahead))
	}
	for len(f.ahead) > 0 && f.isDoneWith(f.ahead[0], offset) {
		f.dropAhead(1)
	}
	next := offset / blockSize * blockSize
	if n := len(f.ahead); n > 0 {
		next = f.ahead[n-1].end()
	}
	for next < limit {
		buffer := f.bucket.client.buffers.take(len(f.ahead))
		if buffer == nil {
			return
		}
		s := f.startSpan(buffer[:min(spanSize, f.size-next)], next)
		f.ahead = append(f.ahead, s)
		next = s.end()
	}
}

// isDoneWith reports whether a reader at offset has left a span for good. A parser
// may still step back by a block.
func (f *file) isDoneWith(s *span, offset int64) bool {
	if f.readsAll {
		return offset >= s.end()
	}
	return offset >= s.end()+blockSize
}

func (f *file) startSpan(buffer []byte, start int64) *span {
	ctx, cancel := context.WithCancel(f.bucket.client.ctx)
	s := &span{start: start, data: buffer, cancel: cancel, done: make(chan struct{})}
	// Documents are read more than once, so they are cached, unless they cannot fit.
	keep := !f.readsAll && f.size <= diskCacheSize
	go func() {
		defer close(s.done)
		s.err = f.fill(ctx, s.data, start)
		if s.err == nil && keep {
			f.addToCache(s.data, start)
		}
	}()
	return s
}

// dropAhead gives up the first n spans.
func (f *file) dropAhead(n int) {
	for range n {
		s := f.ahead[0]
		s.cancel()
		<-s.done
		f.ahead = f.ahead[1:]
		f.bucket.client.buffers.giveBack(s.data, len(f.ahead))
	}
}

// A bufferPool shares the buffers evenly among the files that read ahead.
type bufferPool struct {
	mu      sync.Mutex
	free    [][]byte
	lent    int
	holders int // files that have a buffer
}

// take lends a buffer to a file, which has held buffers already. It returns nil if
// none is free, or if the file has its share.
func (p *bufferPool) take(held int) []byte {
	p.mu.Lock()
	defer p.mu.Unlock()
	hasItsShare := held > 0 && held >= maxBuffers/p.holders
	if p.lent == maxBuffers || hasItsShare {
		return nil
	}
	p.lent++
	if held == 0 {
		p.holders++
	}
	if len(p.free) == 0 {
		return make([]byte, spanSize)
	}
	buffer := p.free[len(p.free)-1]
	p.free = p.free[:len(p.free)-1]
	return buffer
}

// giveBack takes a buffer back from a file, which has held buffers left.
func (p *bufferPool) giveBack(buffer []byte, held int) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.free = append(p.free, buffer[:spanSize])
	p.lent--
	if held == 0 {
		p.holders--
	}
}
