package trackfile

import (
	"context"
	"hash"
	"io"
	"math"
	"sync"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/source"
)

const (
	// copySize makes system calls rare and still fits a processor's cache.
	copySize    = 256 << 10
	minCopySize = 4 << 10
)

// A copier moves payloads through one buffer and reports their progress.
type copier struct {
	ctx         context.Context
	env         imf.Env
	task        string
	buf         []byte
	done, total int64
}

func newCopier(ctx context.Context, task string, c Content, env imf.Env) *copier {
	total := c.Document.Size
	largest := c.Document.Size
	for _, res := range c.Resources {
		total += res.Size
		largest = max(largest, res.Size)
	}
	bufSize := min(max(largest, minCopySize), copySize)
	return &copier{ctx: ctx, env: env, task: task, total: total, buf: make([]byte, bufSize)}
}

func (c *copier) document(w io.Writer, src imf.Source) error {
	// Reading past Size shows whether the document has grown.
	return c.copy(w, io.NewSectionReader(src.Data, 0, math.MaxInt64), src.Name, src.Size)
}

func (c *copier) resource(w io.Writer, res imf.Resource) error {
	r, err := openResource(res)
	if err != nil {
		return err
	}
	defer r.Close()
	return c.copy(w, r, resourceLabel(res.ID), res.Size)
}

// copy moves all of r, which must be size bytes.
func (c *copier) copy(w io.Writer, r io.Reader, name string, size int64) error {
	left := size
	for {
		if err := c.ctx.Err(); err != nil {
			return err
		}
		n, err := r.Read(c.buf)
		left -= int64(n)
		switch {
		case err != nil && err != io.EOF:
			return source.Explain(name, err)
		case left < 0, err == io.EOF && left > 0:
			return imf.Place{File: name}.Failf("its size changed from %d bytes while it was read", size).
				Advise("try again when nothing is writing to it")
		case n > 0:
			if _, err := w.Write(c.buf[:n]); err != nil {
				return err
			}
			c.done += int64(n)
			c.env.Progress(c.task, c.done, c.total)
		}
		if err == io.EOF {
			return nil
		}
	}
}

// A hashingWriter hashes on another processor while the system takes the bytes.
type hashingWriter struct {
	w    io.Writer
	hash hash.Hash
}

func (h hashingWriter) Write(p []byte) (int, error) {
	var hashing sync.WaitGroup
	defer hashing.Wait()
	hashing.Go(func() { h.hash.Write(p) })
	return h.w.Write(p)
}
