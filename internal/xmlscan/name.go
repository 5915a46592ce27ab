package xmlscan

import (
	"strings"
	"unicode/utf8"
)

// The namespaces of the two prefixes that are never declared.
const (
	XMLNamespace   = "http://www.w3.org/XML/1998/namespace"
	XMLNSNamespace = "http://www.w3.org/2000/xmlns/"
)

// A Name is a namespace URI, empty for none, and a local name.
type Name struct {
	Space, Local string
}

// A qname is a name as it is written.
type qname struct {
	raw, prefix, local string
}

// A cached name remembers its namespace for as long as no binding changes.
type cached struct {
	qname
	space string
	epoch int64
}

// names resolves names without allocating for those that recur.
type names struct {
	cache    [256]cached
	bound    map[string]string // prefix to namespace
	shadowed []binding
	epoch    int64  // how often bound has changed
	uri      string // the namespace last declared, which is often declared again
}

type binding struct {
	prefix, space string
}

// qname scans the name at b[i:] and returns where it ends. The result is valid
// until the next call.
func (s *Scanner) qname(i int) (*cached, int, error) {
	b, start := s.w.Buf, i
	var hash uint
	for ; i < len(b) && class[b[i]]&inName != 0; i++ {
		hash = hash*31 + uint(b[i])
	}
	if i == len(b) {
		return nil, i, errShort
	}
	if i == start {
		return nil, i, s.fail(i, "a name must stand here, not %q", b[i]).Advise("in text, write < as &lt;")
	}
	// A name may be in either of two slots, so that two names with one hash do not
	// push each other out.
	slot := hash % uint(len(s.cache))
	c, other := &s.cache[slot], &s.cache[slot^1]
	if c.raw == string(b[start:i]) {
		return c, i, nil
	}
	if other.raw == string(b[start:i]) {
		return other, i, nil
	}
	if i-start > MaxName {
		return nil, i, s.w.Place(start).Failf("a name is past the limit of %d bytes", MaxName).Advise("shorten it")
	}
	raw := string(b[start:i])
	prefix, local, ok := strings.Cut(raw, ":")
	if !ok {
		prefix, local = "", raw
	}
	if ok && !IsName(prefix) || !IsName(local) {
		return nil, i, s.fail(start, "%.60q is not an XML name", raw).Advise("correct it, or in text write < as &lt;")
	}
	if c.raw != "" {
		*other = *c
	}
	*c = cached{qname: qname{raw, prefix, local}, epoch: -1}
	return c, i, nil
}

// MaxName bounds a name or a namespace URI, which a scanner holds on to.
const MaxName = 4096

// Lookup returns the namespace that a prefix has at the token, the default
// namespace for "", or "" if there is none.
func (s *Scanner) Lookup(prefix string) string {
	if prefix == "xml" {
		return XMLNamespace
	}
	return s.bound[prefix]
}

func (s *Scanner) resolve(prefix string) (string, error) {
	space := s.Lookup(prefix)
	if space == "" && prefix != "" {
		return "", s.fail(s.start, "the prefix %.40q is not declared", prefix).
			Advise(`add xmlns:%.40s="..." to this element or the root`, prefix)
	}
	return space, nil
}

func (s *Scanner) bind(prefix string, uri []byte) error {
	if len(uri) > MaxName {
		return s.Place().Failf("a namespace is past the limit of %d bytes", MaxName).Advise("shorten it")
	}
	if s.uri != string(uri) {
		s.uri = string(uri)
	}
	misusesXMLNS := prefix == "xmlns" || s.uri == XMLNSNamespace
	misusesXML := (prefix == "xml") != (s.uri == XMLNamespace)
	unbindsPrefix := prefix != "" && s.uri == ""
	if misusesXMLNS || misusesXML || unbindsPrefix {
		return s.fail(s.start, "the prefix %.40q cannot stand for the namespace %.80q", prefix, s.uri).
			Advise("correct the declaration")
	}
	if s.bound == nil {
		s.bound = map[string]string{}
	}
	s.shadowed = append(s.shadowed, binding{prefix, s.bound[prefix]})
	s.bound[prefix] = s.uri
	s.epoch++
	return nil
}

// unbind undoes all but the first n bindings.
func (s *names) unbind(n int) {
	for len(s.shadowed) > n {
		old := s.shadowed[len(s.shadowed)-1]
		s.shadowed = s.shadowed[:len(s.shadowed)-1]
		if old.space == "" {
			delete(s.bound, old.prefix)
		} else {
			s.bound[old.prefix] = old.space
		}
		s.epoch++
	}
}

// IsName reports whether s can be a local name or a prefix (an NCName).
func IsName(s string) bool {
	if isASCIIName(s) { // as nearly all are
		return true
	}
	for i, r := range s {
		isBadByte := r == utf8.RuneError && !utf8.ValidString(s)
		if isBadByte || !isNameChar(r, i == 0) {
			return false
		}
	}
	return s != ""
}

func isNameChar(r rune, isFirst bool) bool {
	if r >= utf8.RuneSelf {
		return wideNameStart(r) || !isFirst && wideNameRest(r)
	}
	mayBegin := r > '9' // a digit, '-' or '.' may not
	return class[r]&inName != 0 && r != ':' && (mayBegin || !isFirst)
}

func isASCIIName(s string) bool {
	const ascii = inName | inText // bytes past ASCII are only inName
	for i := range len(s) {
		if class[s[i]]&ascii != ascii || s[i] == ':' {
			return false
		}
	}
	return s != "" && s[0] > '9' // a digit, '-' or '.' cannot begin one
}

// wideNameStart is NameStartChar beyond ASCII (XML 1.0, production 4).
func wideNameStart(r rune) bool {
	for _, span := range [...][2]rune{
		{0xC0, 0xD6}, {0xD8, 0xF6}, {0xF8, 0x2FF}, {0x370, 0x37D}, {0x37F, 0x1FFF}, {0x200C, 0x200D},
		{0x2070, 0x218F}, {0x2C00, 0x2FEF}, {0x3001, 0xD7FF}, {0xF900, 0xFDCF}, {0xFDF0, 0xFFFD}, {0x10000, 0xEFFFF},
	} {
		if r <= span[1] {
			return r >= span[0]
		}
	}
	return false
}

// wideNameRest is what NameChar adds (production 4a).
func wideNameRest(r rune) bool {
	return r == 0xB7 || 0x300 <= r && r <= 0x36F || r == 0x203F || r == 0x2040
}
