package xmlscan

import (
	"errors"
	"fmt"
	"unicode/utf8"
)

// CheckText returns an error if s has a character that XML cannot hold in any
// form. The error gives the cause alone.
func CheckText(s string) error {
	for i := 0; i < len(s); {
		if c := s[i]; ' ' <= c && c < utf8.RuneSelf {
			i++
			continue
		}
		r, size := utf8.DecodeRuneInString(s[i:])
		if r == utf8.RuneError && size == 1 {
			return errors.New("the text is not UTF-8")
		}
		if !isChar(r) {
			return fmt.Errorf("XML cannot hold the character %U", r)
		}
		i += size
	}
	return nil
}

// IsPlainText reports whether s is ASCII that stands for itself as the text of an
// element, and so needs neither [CheckText] nor [AppendText].
func IsPlainText(s string) bool {
	for i := range len(s) {
		if class[s[i]]&inText == 0 {
			return false
		}
	}
	return true
}

// AppendText appends s as the text of an element, so that it reads back the
// same. What [CheckText] refuses becomes U+FFFD.
func AppendText(dst []byte, s string) []byte { return escape(dst, s, inText) }

// AppendAttr is like [AppendText] for a value between double quotes, which it
// does not add.
func AppendAttr(dst []byte, s string) []byte { return escape(dst, s, inValue) }

var escapes = [...]string{
	'<': "&lt;", '>': "&gt;", '&': "&amp;", '"': "&quot;",
	'\t': "&#x9;", '\n': "&#xA;", '\r': "&#xD;",
}

func escape(dst []byte, s string, plain uint8) []byte {
	for {
		i := 0
		for i < len(s) && class[s[i]]&plain != 0 {
			i++
		}
		dst = append(dst, s[:i]...)
		if i == len(s) {
			return dst
		}
		r, size := utf8.DecodeRuneInString(s[i:])
		s = s[i+size:]
		switch {
		case int(r) < len(escapes) && escapes[r] != "":
			dst = append(dst, escapes[r]...)
		case isChar(r):
			dst = utf8.AppendRune(dst, r)
		default:
			dst = utf8.AppendRune(dst, utf8.RuneError)
		}
	}
}
