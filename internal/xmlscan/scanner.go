// Package xmlscan is a fast streaming tokenizer for XML 1.0 with namespaces.
//
// It has no DTD. A DOCTYPE is passed over and nothing it names is opened; one
// with an internal subset is refused, so only the five built-in entities exist.
//
// It gives the tokens and verdicts of encoding/xml, except where XML 1.0 (fifth
// edition) or Namespaces in XML say otherwise. So it also refuses:
//
//   - no root element, a second one, or text outside it
//   - attributes that repeat, or have no space between them
//   - a prefix that is not declared, a misplaced colon in a name, and a misuse
//     of the prefixes xml and xmlns
//   - an XML declaration that is malformed or does not come first, a misplaced
//     or malformed DOCTYPE, and any other markup that begins with "<!"
//   - a processing instruction with no space after its target
//   - characters that XML forbids in comments and processing instructions, and
//     references to surrogates
//
// It allows the wider name characters of the fifth edition and any version 1.x,
// and turns tabs and line ends in attribute values into spaces.
package xmlscan

import (
	"bytes"
	"errors"
	"io"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/source"
	"github.com/imf-tev/imf-tev/internal/text"
)

// A Kind is a kind of token.
type Kind uint8

const (
	Start Kind = iota + 1 // a start tag; an empty-element tag gives Start, then End
	End                   // an end tag
	Text                  // all the text between two tags, across CDATA and comments; never empty
)

// A Span is a range of bytes in the UTF-8 text.
type Span struct {
	Start, End int64
}

// A Scanner reads one document. [text.Malformed] tells its errors about the
// text from those about reading it and about limits.
type Scanner struct {
	w          text.Window
	start, pos int // the current token in w.Buf
	err        error

	name    Name
	prefix  string
	text    []byte
	attrs   []rawAttr
	scratch []byte // text or attribute values that had to be rewritten

	open            []element
	selfClosed      bool
	rooted, doctype bool // the root element and a DOCTYPE have been seen
	names
}

const windowSize = 128 << 10

// errShort says that the window ends inside a token. The token is then scanned
// again from its start, so nothing may be changed before it is known to be whole.
var errShort = errors.New("xmlscan: short window")

// Open returns a scanner of src, in whatever encoding that has.
func Open(src imf.Source, env imf.Env) (*Scanner, text.Encoding, error) {
	r, enc, err := text.OpenStrict(src, env)
	if err != nil {
		return nil, enc, err
	}
	return New(src.Name, r), enc, nil
}

// New returns a scanner of UTF-8 without a byte order mark. Messages call the
// input name.
func New(name string, r io.Reader) *Scanner {
	return &Scanner{w: text.NewWindow(name, r, windowSize)}
}

// Next moves to the next token. It returns io.EOF after a well-formed document,
// and repeats an error for ever.
func (s *Scanner) Next() (Kind, error) {
	if s.selfClosed {
		s.selfClosed = false
		s.start = s.pos
		s.pop()
		return End, nil
	}
	for s.err == nil {
		s.start = s.pos
		kind, err := s.token()
		switch {
		case s.pos-s.start > source.MaxToken:
			s.err = s.tooLong()
		case err == nil && kind != 0:
			return kind, nil
		case err == errShort:
			s.err = s.more()
		default:
			s.err = err
		}
	}
	return 0, s.err
}

// token scans one token, or returns no Kind for something that is passed over.
func (s *Scanner) token() (Kind, error) {
	b := s.w.Buf[s.pos:]
	if len(b) > 1 && b[0] == '<' {
		switch b[1] {
		case '/':
			return End, s.endTag()
		case '!', '?':
		default:
			return Start, s.startTag()
		}
	}
	if len(s.open) == 0 {
		return 0, s.outside()
	}
	return s.content()
}

// more reads on after errShort. At the end of the text it says what is left open.
func (s *Scanner) more() error {
	rest := len(s.w.Buf) - s.pos
	switch {
	case rest > source.MaxToken:
		return s.tooLong()
	case !s.w.EOF:
		n := s.pos
		s.start, s.pos = 0, 0
		return s.w.Slide(n)
	case len(s.open) > 0:
		return s.fail(len(s.w.Buf), "the XML ends before </%.60s>", s.open[len(s.open)-1].raw).
			Advise("the file is cut short or a tag, quote or comment is left open")
	case rest > 0:
		return s.fail(s.pos, "the XML ends inside this markup").
			Advise("the file is cut short or a quote or comment is left open")
	case !s.rooted:
		return s.fail(s.pos, "there is no XML element").Advise("check that this is the right file")
	}
	return io.EOF
}

func (s *Scanner) tooLong() error {
	return s.Place().Failf("a tag or text is past the limit of %d MiB", source.MaxToken>>20).
		Advise("keep such data in a file of its own")
}

func (s *Scanner) fail(i int, format string, args ...any) *imf.Error {
	return text.Malformedf(s.w.Place(i), format, args...)
}

// Name returns the name of the latest Start or End.
func (s *Scanner) Name() Name { return s.name }

// Prefix returns the prefix with which the latest Start was written.
func (s *Scanner) Prefix() string { return s.prefix }

// Text returns the characters of a Text, with references replaced and line ends
// as "\n". They are valid until the next token.
func (s *Scanner) Text() []byte { return s.text }

// Place returns where the token begins.
func (s *Scanner) Place() imf.Place { return s.w.Place(s.start) }

// Span returns the bytes of the token. The End of an empty-element tag has none
// and stands just after that tag.
func (s *Scanner) Span() Span { return Span{s.w.Base + int64(s.start), s.w.Base + int64(s.pos)} }

// Depth returns how many elements are open. A Start counts its own.
func (s *Scanner) Depth() int { return len(s.open) }

// Skip moves to the End of the innermost open element: after a Start, its own.
func (s *Scanner) Skip() error {
	for depth := len(s.open); depth > 0 && len(s.open) >= depth; {
		if _, ok := s.Leaf(); ok {
			continue
		}
		s.SkipSpace()
		if _, err := s.Next(); err != nil {
			return err
		}
	}
	return nil
}

// Leaf is a short cut. If all that is left of the open element is plain text,
// it may move to the End and return that text, valid until the next token.
// Otherwise it does nothing and reports false.
func (s *Scanner) Leaf() ([]byte, bool) {
	if s.selfClosed || s.err != nil || len(s.open) == 0 {
		return nil, false
	}
	b := s.w.Buf
	raw := s.open[len(s.open)-1].raw
	i := skip(b, s.pos, inText)
	end := i + len("</") + len(raw)
	if end >= len(b) || i-s.pos > source.MaxToken {
		return nil, false
	}
	isEndTag := b[i] == '<' && b[i+1] == '/' && b[end] == '>' && string(b[i+2:end]) == raw
	if !isEndTag {
		return nil, false
	}
	text := b[s.pos:i]
	s.start, s.pos = i, end+1
	s.pop()
	return text, true
}

// SkipSpace is a short cut for a caller with no use for a Text that is only white
// space. If that is the next token, it may pass over it.
func (s *Scanner) SkipSpace() {
	b := s.w.Buf
	i := skipSpace(b, s.pos)
	if isTagAt(b, i) && !s.selfClosed {
		s.pos = i
	}
}

// Root names the root element from the start of a text. It passes over faults
// before that element, which are for a full reading to explain.
func Root(head []byte) (Name, bool) {
	head = bytes.TrimLeft(head, Space)
	for len(head) > 1 && head[0] == '<' {
		end := ">"
		switch {
		case bytes.HasPrefix(head, []byte("<!--")):
			end = "-->"
		case head[1] != '!' && head[1] != '?':
			// A tag nearly always ends at the first ">", and then the rest need not be copied.
			if name, ok := firstTag(head[:bytes.IndexByte(head, '>')+1]); ok {
				return name, true
			}
			return firstTag(head)
		}
		_, head, _ = bytes.Cut(head, []byte(end))
		head = head[max(0, bytes.IndexByte(head, '<')):]
	}
	return Name{}, false
}

func firstTag(text []byte) (Name, bool) {
	s := New("", bytes.NewReader(bytes.ToValidUTF8(text, []byte("?"))))
	_, err := s.Next()
	return s.name, err == nil
}
