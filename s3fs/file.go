package s3fs

import (
	"io"
	"io/fs"
	"sync"
)

// runToReadAhead is how much must be read in order before more is fetched than
// was asked for. No reader of headers gets so far.
const runToReadAhead = 512 << 10

// A file is an open object. Scattered reads go through the cache, and a long run
// of reads is served by ranges that are fetched ahead of it, side by side.
type file struct {
	object
	position int64 // of Read

	mu       sync.Mutex
	closed   bool
	readsAll bool  // see WillReadAll
	runStart int64 // the latest reads have gone in order from here
	runEnd   int64
	ahead    []*span // in order, with no gaps
}

func (f *file) Stat() (fs.FileInfo, error) { return f.entry, nil }

// Probe implements [source.RemoteFile].
func (f *file) Probe() error {
	if f.size == 0 {
		return nil
	}
	_, err := f.ReadAt(make([]byte, 1), 0)
	return err
}

// WillReadAll implements [source.RemoteFile].
func (f *file) WillReadAll() {
	f.mu.Lock()
	defer f.mu.Unlock()
	f.readsAll = true
}

func (f *file) Close() error {
	f.mu.Lock()
	defer f.mu.Unlock()
	f.closed = true
	f.dropAhead(len(f.ahead))
	return nil
}

// Read is used on files that are wanted whole, such as images, so it fetches a span
// at a time.
func (f *file) Read(p []byte) (int, error) {
	n, err := f.readAt(p, f.position, spanSize)
	f.position += int64(n)
	if n > 0 && err == io.EOF {
		return n, nil
	}
	return n, err
}

func (f *file) ReadAt(p []byte, offset int64) (int, error) { return f.readAt(p, offset, blockSize) }

// readAt fetches no fewer than minFetch bytes, if it must fetch any.
func (f *file) readAt(p []byte, offset, minFetch int64) (int, error) {
	f.mu.Lock()
	defer f.mu.Unlock()
	switch {
	case f.closed:
		return 0, &fs.PathError{Op: "read", Path: f.bucket.url(f.key), Err: fs.ErrClosed}
	case offset < 0:
		return 0, &fs.PathError{Op: "read", Path: f.bucket.url(f.key), Err: fs.ErrInvalid}
	case offset >= f.size:
		return 0, io.EOF
	}
	if err := f.bucket.client.Err(); err != nil {
		return 0, err
	}
	want := int(min(int64(len(p)), f.size-offset))
	f.noteRun(offset, offset+int64(want))
	for done := 0; done < want; {
		n, err := f.readSome(p[done:want], offset+int64(done), minFetch)
		if err != nil {
			f.dropAhead(len(f.ahead))
			return done, f.bucket.client.readFailed("read", f.bucket.url(f.key), err)
		}
		done += n
	}
	if f.runEnd == f.size { // give the buffers back, as the file may stay open for long
		f.dropAhead(len(f.ahead))
	}
	if want < len(p) {
		return want, io.EOF
	}
	return want, nil
}

// noteRun records a read. A small step back or forth, as parsers make, does not
// end a run.
func (f *file) noteRun(from, to int64) {
	if from < f.runEnd-blockSize || from > f.runEnd+blockSize {
		f.runStart = from
	}
	f.runEnd = to
}

func (f *file) readSome(p []byte, offset, minFetch int64) (int, error) {
	run := f.runEnd - f.runStart
	switch {
	case f.readsAll:
		f.fetchAhead(offset, f.size)
	case run >= runToReadAhead:
		distance := min(run, f.size-f.runEnd) // the longer the run, the likelier it is to go on
		f.fetchAhead(offset, f.runEnd+distance)
	}
	for _, s := range f.ahead {
		if s.holds(offset) {
			return s.read(p, offset)
		}
	}
	return f.readBlocks(p, offset, minFetch)
}

// readBlocks fills the start of p from the cache, or else fetches the blocks that
// p lies in, up to the size of a span.
func (f *file) readBlocks(p []byte, offset, minFetch int64) (int, error) {
	within := offset % blockSize
	block := f.cached(offset)
	if int64(len(block)) > within {
		return copy(p, block[within:]), nil
	}
	start := offset - within
	blocks := (within + int64(len(p)) + blockSize - 1) / blockSize
	wanted := max(blocks*blockSize, minFetch)
	data := make([]byte, min(wanted, spanSize, f.size-start))
	if err := f.fill(f.bucket.client.ctx, data, start); err != nil {
		return 0, err
	}
	if !f.readsAll {
		f.addToCache(data, start)
	}
	return copy(p, data[within:]), nil
}
