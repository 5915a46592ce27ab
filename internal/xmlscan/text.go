package xmlscan

import (
	"bytes"
	"strconv"
	"unicode/utf8"
)

// Space holds the characters that XML takes for white space.
const Space = " \t\r\n"

// The classes of a byte.
const (
	inName  = 1 << iota // may be part of a name; IsName checks the whole name
	inText              // stands for itself in text
	inValue             // stands for itself in an attribute value
	isSpace
)

// class holds the classes of each byte.
var class = func() (t [256]uint8) {
	for c := range t {
		isLetter := 'a' <= c && c <= 'z' || 'A' <= c && c <= 'Z'
		isDigit := '0' <= c && c <= '9'
		switch {
		case c >= utf8.RuneSelf:
			t[c] = inName
		case isLetter, isDigit, c == ':', c == '_', c == '-', c == '.':
			t[c] = inName | inText | inValue
		case c >= ' ':
			t[c] = inText | inValue
		}
	}
	t['<'], t['&'], t['>'] = 0, 0, 0
	t['"'], t['\''] = inText, inText
	t[' '] |= isSpace
	t['\t'], t['\n'], t['\r'] = inText|isSpace, inText|isSpace, isSpace
	return t
}()

// skip returns the end of the run of bytes of a class at b[i:].
func skip(b []byte, i int, of uint8) int {
	for i < len(b) && class[b[i]]&of != 0 {
		i++
	}
	return i
}

func skipSpace(b []byte, i int) int { return skip(b, i, isSpace) }

// IsSpace reports whether b is nothing but white space.
func IsSpace(b []byte) bool { return skipSpace(b, 0) == len(b) }

// isChar is production 2 of XML 1.0.
func isChar(r rune) bool {
	if r < ' ' {
		return r == '\t' || r == '\n' || r == '\r'
	}
	return r < 0xD800 || 0xE000 <= r && r <= 0xFFFD || 0x10000 <= r && r <= utf8.MaxRune
}

// isTagAt reports whether a start tag or an end tag is seen to begin at b[i].
func isTagAt(b []byte, i int) bool {
	return i+1 < len(b) && b[i] == '<' && b[i+1] != '!' && b[i+1] != '?'
}

// content scans from s.pos to the next tag.
func (s *Scanner) content() (Kind, error) {
	b := s.w.Buf
	i := skip(b, s.pos, inText)
	if isTagAt(b, i) {
		s.text, s.pos = b[s.pos:i], i
		return Text, nil
	}
	s.scratch = append(s.scratch[:0], b[s.pos:i]...)
	run := s.pos // where the latest unbroken character data begins
	for {
		var err error
		switch {
		case i+1 >= len(b):
			return 0, errShort
		case b[i] == '&':
			i, err = s.reference(i)
		case b[i] == '>' && bytes.HasSuffix(b[run:i], []byte("]]")):
			err = s.fail(i-2, "]]> stands outside CDATA").Advise("write ]]&gt;")
		case b[i] != '<':
			i, err = s.char(i)
		case b[i+1] == '!' || b[i+1] == '?':
			i, err = s.markup(i)
			run = i
		default:
			s.text, s.pos = s.scratch, i
			if len(s.text) == 0 {
				return 0, nil
			}
			return Text, nil
		}
		if err != nil {
			return 0, err
		}
		j := skip(b, i, inText)
		s.scratch = append(s.scratch, b[i:j]...)
		i = j
	}
}

// attrValue adds a value to scratch and returns the end of its closing quote.
func (s *Scanner) attrValue(i int, quote byte) (_ int, err error) {
	b := s.w.Buf
	for err == nil {
		j := skip(b, i, inValue)
		s.scratch = append(s.scratch, b[i:j]...)
		i = j
		switch {
		case i == len(b):
			err = errShort
		case b[i] == quote:
			return i + 1, nil
		case b[i] == '<':
			err = s.fail(i, "< stands in an attribute value").Advise("close the quotes or write &lt;")
		case b[i] == '&':
			i, err = s.reference(i)
		case class[b[i]]&isSpace != 0:
			i, err = s.char(i)
			if err == nil {
				s.scratch[len(s.scratch)-1] = ' '
			}
		default:
			i, err = s.char(i)
		}
	}
	return 0, err
}

// char adds the character or line end at i to scratch and returns its end.
func (s *Scanner) char(i int) (int, error) {
	b := s.w.Buf[i:]
	r, size := utf8.DecodeRune(b)
	switch {
	case r == '\r' && len(b) == 1, r == utf8.RuneError && !utf8.FullRune(b):
		return 0, errShort
	case r == '\r':
		r = '\n'
		if b[1] == '\n' {
			size++
		}
	case r == utf8.RuneError && size == 1:
		return 0, s.fail(i, "the text is not UTF-8").Advise("save the file as UTF-8")
	case !isChar(r):
		return 0, s.fail(i, "XML cannot hold the character %U", r).Advise("remove it")
	}
	s.scratch = utf8.AppendRune(s.scratch, r)
	return i + size, nil
}

var entities = [...]struct {
	name string
	char rune
}{{"amp", '&'}, {"lt", '<'}, {"gt", '>'}, {"quot", '"'}, {"apos", '\''}}

// reference adds what the reference at i stands for to scratch.
func (s *Scanner) reference(i int) (int, error) {
	b := s.w.Buf
	from := i + len("&")
	numeric := from < len(b) && b[from] == '#'
	if numeric {
		from++
	}
	end := skip(b, from, inName)
	if end == len(b) {
		return 0, errShort
	}
	if b[end] != ';' || end == from {
		return 0, s.fail(i, "& begins no reference").Advise("write it as &amp;")
	}
	name := b[from:end]
	if !numeric {
		for _, e := range entities {
			if e.name == string(name) {
				s.scratch = append(s.scratch, byte(e.char))
				return end + 1, nil
			}
		}
		return 0, s.fail(i, "the entity &%.40s; is not one of XML's own", name).Advise("write the character itself")
	}
	base := 10
	if name[0] == 'x' {
		base, name = 16, name[1:]
	}
	n, err := strconv.ParseUint(string(name), base, 31)
	if err != nil || !isChar(rune(n)) {
		return 0, s.fail(i, "%.40s is no character that XML can hold", b[i:end+1]).Advise("remove it")
	}
	s.scratch = utf8.AppendRune(s.scratch, rune(n))
	return end + 1, nil
}
