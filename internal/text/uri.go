package text

import (
	"strings"
	"unicode"
)

// IsURI reports whether s is an absolute URI or IRI. It refuses what would end a
// URI in running text (RFC 3986 appendix C) and what is no character of XML or a
// sign of a wrong encoding. Other characters, such as | and {, pass, because
// xs:anyURI takes them as if they were escaped.
func IsURI(s string) bool {
	return HasScheme(s) && !strings.ContainsFunc(s, func(r rune) bool {
		isDelimiter := unicode.IsSpace(r) || r == '<' || r == '>' || r == '"'
		return isDelimiter || unicode.IsControl(r) || unicode.ReplacementChar <= r && r <= 0xffff
	})
}

// HasScheme reports whether s is a scheme (RFC 3986 3.1), a colon and more.
func HasScheme(s string) bool {
	scheme, rest, _ := strings.Cut(s, ":")
	return IsToken(scheme, "+.-") && rest != ""
}

// IsToken reports whether s is an ASCII letter, then letters, digits and the
// given punctuation.
func IsToken(s, punctuation string) bool {
	for i, r := range s {
		isLetter := 'a' <= r && r <= 'z' || 'A' <= r && r <= 'Z'
		mayFollow := '0' <= r && r <= '9' || strings.ContainsRune(punctuation, r)
		if !isLetter && (i == 0 || !mayFollow) {
			return false
		}
	}
	return s != ""
}
