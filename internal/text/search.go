package text

import (
	"bytes"
	"io"
	"slices"
)

// ContainsAll reports whether each of the words is somewhere in what r gives. It
// reads no further than it must. Searching is far quicker than parsing, so it can
// spare most documents a pass.
func ContainsAll(r io.Reader, words ...string) (bool, error) {
	const chunkSize = 64 << 10
	missing := slices.Clone(words)
	overlap := 0 // so that a word may lie across two chunks
	for _, word := range words {
		overlap = max(overlap, len(word))
	}
	window := make([]byte, overlap+chunkSize)
	for {
		n, err := io.ReadFull(r, window[overlap:])
		missing = slices.DeleteFunc(missing, func(word string) bool {
			return bytes.Contains(window[:overlap+n], []byte(word))
		})
		switch {
		case len(missing) == 0:
			return true, nil
		case err == io.EOF, err == io.ErrUnexpectedEOF:
			return false, nil
		case err != nil:
			return false, err
		}
		copy(window, window[chunkSize:])
	}
}
