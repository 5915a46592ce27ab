package imp

import (
	"io"

	"github.com/imf-tev/imf-tev/imf"
)

// bufferSize is large enough that system calls cost little beside hashing, and small
// enough for a processor's cache.
const bufferSize = 256 << 10

// stream copies size bytes of the file at a place to w, and calls advance with
// the number of bytes of each step.
func stream(w io.Writer, r io.Reader, size int64, at imf.Place, advance func(int64)) error {
	buf := make([]byte, min(size, bufferSize))
	for size > 0 {
		n, err := io.ReadFull(r, buf[:min(size, bufferSize)])
		if err != nil {
			return at.Failf("%w", err)
		}
		if _, err := w.Write(buf[:n]); err != nil {
			return err
		}
		size -= int64(n)
		advance(int64(n))
	}
	return nil
}

// copyProgress returns an advance for stream that shows progress.
func (c *change) copyProgress(size int64) func(int64) {
	var done int64
	return func(n int64) {
		done += n
		c.env.Progress("copying", done, size)
	}
}

// copyOf returns content that is src unchanged.
func (c *change) copyOf(src imf.Source) func(io.Writer) error {
	return func(w io.Writer) error {
		return stream(w, src.Reader(), src.Size, imf.Place{File: src.Name}, c.copyProgress(src.Size))
	}
}

// contents returns content that is data.
func contents(data []byte) func(io.Writer) error {
	return func(w io.Writer) error {
		_, err := w.Write(data)
		return err
	}
}

// A byteCount counts what is written to it.
type byteCount int64

func (n *byteCount) Write(p []byte) (int, error) {
	*n += byteCount(len(p))
	return len(p), nil
}
