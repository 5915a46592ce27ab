package source

import (
	"errors"
	"io"
	"io/fs"
	"sync"
)

const (
	blockSize  = 64 << 10
	keptBlocks = spoolMemory / blockSize

	// maxRewinds is more passes than any reader makes. A reader that goes back more
	// often would take quadratic time, so the file is then copied to a spool.
	maxRewinds = 32
)

// A stream gives ReadAt to a file that can only be read from its start, as in a
// zip. It keeps the last blocks read, and opens the file again to go further back.
type stream struct {
	open func() (fs.File, error)
	size int64

	mu      sync.Mutex
	file    fs.File
	blocks  [keptBlocks][]byte // block n is at n % keptBlocks
	next    int64              // the block that file gives next
	err     error              // why file can give no more
	rewinds int
	spooled *File
}

// IsStream reports whether reading the end of f costs as much as reading it all.
func IsStream(f *File) bool {
	_, ok := f.Closer.(*stream)
	return ok
}

func (s *stream) ReadAt(p []byte, offset int64) (n int, err error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if offset < 0 {
		return 0, fs.ErrInvalid
	}
	if s.spooled == nil && offset/blockSize < s.next-keptBlocks {
		s.rewind()
	}
	if s.spooled != nil {
		return s.spooled.Data.ReadAt(p, offset)
	}
	for n < len(p) {
		at := offset + int64(n)
		if at >= s.size {
			return n, io.EOF
		}
		for s.err == nil && s.next <= at/blockSize {
			s.err = s.readBlock()
		}
		if s.err != nil {
			return n, s.err
		}
		block := s.blocks[at/blockSize%keptBlocks]
		n += copy(p[n:], block[at%blockSize:])
	}
	return n, nil
}

func (s *stream) readBlock() error {
	left := s.size - s.next*blockSize
	length := min(left, blockSize)
	block := &s.blocks[s.next%keptBlocks]
	if *block == nil {
		*block = make([]byte, length)
	}
	*block = (*block)[:length]
	_, err := io.ReadFull(s.file, *block)
	if errors.Is(err, io.EOF) {
		return io.ErrUnexpectedEOF
	}
	if err == nil && left <= blockSize { // a zip tells of a bad checksum at the end
		_, err = io.Copy(io.Discard, io.LimitReader(s.file, 1))
	}
	s.next++
	return err
}

func (s *stream) rewind() {
	s.rewinds++
	if s.rewinds == maxRewinds {
		s.spooled, _ = Spool("", s.copyTo) // without one, reading is only slower
	}
	file, err := s.open()
	s.err = err
	if err == nil {
		s.file.Close()
		s.file, s.next = file, 0
	}
}

func (s *stream) copyTo(w io.Writer) error {
	file, err := s.open()
	if err != nil {
		return err
	}
	defer file.Close()
	_, err = io.Copy(w, file)
	return err
}

func (s *stream) Close() error {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.next, s.err = 0, fs.ErrClosed
	if s.spooled != nil {
		s.spooled.Close()
	}
	return s.file.Close()
}
