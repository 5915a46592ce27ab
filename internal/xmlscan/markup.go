package xmlscan

import (
	"bytes"
	"regexp"
	"strings"
	"sync"
)

// grammar compiles a production in which \s, Eq and Q(x) are XML's white space,
// equals sign and quoted x.
func grammar(production string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp {
		p := regexp.MustCompile(`Q\((.*?)\)`).ReplaceAllString(production, `("($1)"|'($1)')`)
		p = strings.ReplaceAll(p, "Eq", `\s*=\s*`)
		return regexp.MustCompile("^" + strings.ReplaceAll(p, `\s`, "["+Space+"]") + "$")
	})
}

var (
	declaration = grammar(`<\?xml\s+versionEqQ(1\.[0-9]+)` +
		`(\s+encodingEqQ([A-Za-z][\w.-]*))?(\s+standaloneEqQ(yes|no))?\s*\?>`)
	doctype = grammar(`<!DOCTYPE\s+[\pL_][\pL\d_:.-]*` +
		`(\s+(SYSTEM|PUBLIC\s+("[^"]*"|'[^']*'))\s+("[^"]*"|'[^']*'))?\s*>`)
)

// outside passes over one thing before or after the root element.
func (s *Scanner) outside() error {
	b := s.w.Buf
	i := skipSpace(b, s.pos)
	switch {
	case i > s.pos:
	case i == len(b) || b[i] == '<' && i+1 == len(b):
		return errShort
	case b[i] != '<' && s.rooted:
		return s.fail(i, "text follows the end of the XML").Advise("remove it")
	case b[i] != '<':
		return s.fail(i, "text stands before the first XML element").Advise("check that this is the right file")
	default:
		var err error
		i, err = s.markup(i)
		if err != nil {
			return err
		}
	}
	s.pos = i
	return nil
}

// markup scans what begins with "<!" or "<?", and adds CDATA to scratch.
func (s *Scanner) markup(i int) (int, error) {
	b := s.w.Buf[i:]
	switch {
	case b[1] == '?':
		return s.instruction(i)
	case bytes.HasPrefix(b, []byte("<!--")):
		return s.comment(i)
	case bytes.HasPrefix(b, []byte("<![CDATA[")) && len(s.open) > 0:
		return s.until(i+len("<![CDATA["), "]]>", true)
	case bytes.HasPrefix(b, []byte("<!DOCTYPE")) && !s.rooted && !s.doctype:
		return s.documentType(i)
	case len(b) < len("<![CDATA["):
		return 0, errShort
	}
	return 0, s.fail(i, "markup that begins %q cannot stand here", b[:len("<![CDATA[")]).Advise("remove it")
}

// until checks the characters from i to a closing mark, keeps them in scratch
// if asked, and returns the end of the mark.
func (s *Scanner) until(i int, mark string, keep bool) (_ int, err error) {
	n := bytes.Index(s.w.Buf[i:], []byte(mark))
	if n < 0 {
		return 0, errShort
	}
	b := s.w.Buf[:i+n]
	before := len(s.scratch)
	for i < len(b) && err == nil {
		if j := skip(b, i, inText); j > i {
			s.scratch = append(s.scratch, b[i:j]...)
			i = j
		} else {
			i, err = s.char(i)
		}
	}
	if !keep {
		s.scratch = s.scratch[:before]
	}
	return len(b) + len(mark), err
}

func (s *Scanner) comment(start int) (int, error) {
	i, err := s.until(start+len("<!--"), "--", false)
	switch {
	case err != nil:
		return 0, err
	case i == len(s.w.Buf):
		return 0, errShort
	case s.w.Buf[i] != '>':
		return 0, s.fail(i-2, "a comment holds two hyphens in a row").Advise("part them")
	}
	return i + 1, nil
}

func (s *Scanner) instruction(start int) (int, error) {
	target, i, err := s.qname(start + len("<?"))
	if err != nil {
		return 0, err
	}
	end, err := s.until(i, "?>", false)
	b := s.w.Buf
	switch {
	case err != nil:
		return 0, err
	case target.prefix != "" || end > i+len("?>") && class[b[i]]&isSpace == 0:
		return 0, s.fail(start, "the processing instruction is malformed").Advise("write it as <?name text?>")
	case !strings.EqualFold(target.raw, "xml"):
	case s.w.Base+int64(start) > 0:
		return 0, s.fail(start, "the XML declaration is not at the very start of the file").
			Advise("remove it or what stands before it")
	case !declaration().Match(b[start:end]):
		return 0, s.fail(start, "the XML declaration is malformed").
			Advise(`write <?xml version="1.0" encoding="UTF-8"?>`)
	}
	return end, nil
}

func (s *Scanner) documentType(start int) (_ int, err error) {
	b := s.w.Buf
	for i := start; i < len(b) && err == nil; {
		switch b[i] {
		case '"', '\'':
			i, err = s.until(i+1, string(b[i]), false)
		case '[':
			return 0, s.fail(start, "a DOCTYPE with an internal subset (a DTD) is not read").
				Advise("remove it and write out its entities")
		case '>':
			if !doctype().Match(b[start : i+1]) {
				return 0, s.fail(start, "the DOCTYPE is malformed").Advise("remove it")
			}
			s.doctype = true
			return i + 1, nil
		default:
			i++
		}
	}
	if err == nil {
		err = errShort
	}
	return 0, err
}
