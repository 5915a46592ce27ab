// Package dotted reads and writes the URNs of labels and UMIDs: hexadecimal
// digits in groups of eight, between dots.
package dotted

import (
	"encoding/hex"
	"strings"
)

const (
	groupSize = 4  // in bytes
	longest   = 96 // room for the URN of a UMID, so that buffers stay on the stack
)

// Format gives b, whose size is a multiple of four, after a prefix.
func Format(prefix string, b []byte) string {
	s := append(make([]byte, 0, longest), prefix...)
	for ; len(b) > 0; b = b[groupSize:] {
		s = hex.AppendEncode(s, b[:groupSize])
		s = append(s, '.')
	}
	return string(s[:len(s)-1])
}

// Parse fills dst from s, and reports whether s has just that many bytes. The
// prefix and the dots are optional, and case does not matter.
func Parse(dst []byte, s, prefix string) bool {
	s = strings.TrimSpace(s)
	if len(s) >= len(prefix) && strings.EqualFold(s[:len(prefix)], prefix) {
		s = s[len(prefix):]
	}
	digits := make([]byte, 0, longest)
	for group := range strings.SplitSeq(s, ".") {
		digits = append(digits, group...)
	}
	if len(digits) != hex.EncodedLen(len(dst)) {
		return false
	}
	_, err := hex.Decode(dst, digits)
	return err == nil
}
