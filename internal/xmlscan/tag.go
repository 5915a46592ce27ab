package xmlscan

import "github.com/imf-tev/imf-tev/internal/source"

// MaxAttrs bounds the attributes of an element, which are compared in pairs.
// Real documents stay under 50, most of them namespace declarations.
const MaxAttrs = 256

// An Attr is an attribute. Without a prefix it is in no namespace.
type Attr struct {
	Name   Name
	Value  string
	Prefix string
}

type rawAttr struct {
	qname
	space    string
	from, to int // the value in scratch
}

type element struct {
	raw      string
	name     Name
	bindings int // how many were in force outside it
}

// Attrs returns the attributes of a Start, less namespace declarations. The
// caller may keep them.
func (s *Scanner) Attrs() []Attr {
	if len(s.attrs) == 0 {
		return nil
	}
	return s.copyAttrs(false)
}

// CountAttrs returns how many attributes and namespace declarations a Start has.
func (s *Scanner) CountAttrs() int { return len(s.attrs) }

// HasAttrIn reports whether a Start has an attribute in a namespace.
func (s *Scanner) HasAttrIn(space string) bool {
	for i := range s.attrs {
		if s.attrs[i].space == space {
			return true
		}
	}
	return false
}

// AllAttrs is like Attrs but has the declarations too, in [XMLNSNamespace].
func (s *Scanner) AllAttrs() []Attr { return s.copyAttrs(true) }

func (s *Scanner) copyAttrs(all bool) []Attr {
	var attrs []Attr
	for _, a := range s.attrs {
		if all || a.space != XMLNSNamespace {
			attrs = append(attrs, Attr{Name{a.space, a.local}, string(s.scratch[a.from:a.to]), a.prefix})
		}
	}
	return attrs
}

func (s *Scanner) startTag() error {
	c, i, err := s.qname(s.pos + 1)
	if err != nil {
		return err
	}
	switch {
	case len(s.open) == 0 && s.rooted:
		return s.fail(s.pos, "<%.60s> is a second root element", c.raw).Advise("keep one document in a file")
	case len(s.open) == source.MaxDepth:
		return s.Place().Failf("elements are nested past the limit of %d", source.MaxDepth).Advise("flatten them")
	}
	bindings := len(s.shadowed)
	s.attrs = s.attrs[:0]
	if s.w.Buf[i] == '>' {
		i++
	} else {
		own := *c // an attribute may take its place in the cache
		c = &own
		i, err = s.attributes(i)
		if err != nil {
			return err
		}
		if err := s.resolveAttrs(); err != nil {
			return err
		}
		s.selfClosed = s.w.Buf[i-2] == '/'
	}
	if c.epoch != s.epoch { // the cached namespace may be out of date
		c.space, err = s.resolve(c.prefix)
		if err != nil {
			s.selfClosed = false
			return err
		}
		c.epoch = s.epoch
	}
	s.name, s.prefix = Name{c.space, c.local}, c.prefix
	s.open = append(s.open, element{c.raw, s.name, bindings})
	s.pos = i
	s.rooted = true
	return nil
}

// attributes scans the rest of a start tag and returns where that ends.
func (s *Scanner) attributes(i int) (int, error) {
	b := s.w.Buf
	s.scratch = s.scratch[:0]
	for {
		j := skipSpace(b, i)
		switch {
		case j == len(b) || b[j] == '/' && j+1 == len(b):
			return 0, errShort
		case b[j] == '>':
			return j + 1, nil
		case b[j] == '/' && b[j+1] == '>':
			return j + 2, nil
		case j == i || class[b[j]]&inName == 0:
			return 0, s.fail(j, "%q is out of place in a tag", b[j]).
				Advise("close the tag with > and put a space between attributes")
		case len(s.attrs) == MaxAttrs:
			return 0, s.Place().Failf("an element is past the limit of %d attributes", MaxAttrs).
				Advise("use child elements")
		}
		var err error
		i, err = s.attribute(j)
		if err != nil {
			return 0, err
		}
	}
}

func (s *Scanner) attribute(start int) (int, error) {
	c, i, err := s.qname(start)
	if err != nil {
		return 0, err
	}
	b := s.w.Buf
	equals := skipSpace(b, i)
	quote := skipSpace(b, min(equals+1, len(b)))
	if quote == len(b) {
		return 0, errShort
	}
	if b[equals] != '=' || b[quote] != '"' && b[quote] != '\'' {
		return 0, s.fail(start, "the attribute %.60s has no value in straight quotes", c.raw).
			Advise(`write it as name="value"`)
	}
	from := len(s.scratch)
	i, err = s.attrValue(quote+1, b[quote])
	if err != nil {
		return 0, err
	}
	s.attrs = append(s.attrs, rawAttr{qname: c.qname, from: from, to: len(s.scratch)})
	return i, nil
}

func (s *Scanner) resolveAttrs() (err error) {
	for i := range s.attrs {
		a := &s.attrs[i]
		switch {
		case a.raw == "xmlns":
			a.space = XMLNSNamespace
			err = s.bind("", s.scratch[a.from:a.to])
		case a.prefix == "xmlns":
			a.space = XMLNSNamespace
			err = s.bind(a.local, s.scratch[a.from:a.to])
		}
		if err != nil {
			return err
		}
	}
	for i := range s.attrs {
		a := &s.attrs[i]
		if a.prefix != "" && a.space == "" {
			a.space, err = s.resolve(a.prefix)
			if err != nil {
				return err
			}
		}
		for j := range i {
			if s.attrs[j].local == a.local && s.attrs[j].space == a.space {
				return s.fail(s.start, "the attribute %.60s is given twice", a.raw).Advise("remove one")
			}
		}
	}
	return nil
}

func (s *Scanner) endTag() error {
	b := s.w.Buf
	i := s.pos + len("</")
	var want string
	if len(s.open) > 0 {
		want = s.open[len(s.open)-1].raw
		end := i + len(want)
		if end < len(b) && string(b[i:end]) == want {
			end = skipSpace(b, end)
			if end == len(b) {
				return errShort
			}
			if b[end] == '>' {
				s.pos = end + 1
				s.pop()
				return nil
			}
		}
	}
	c, i, err := s.qname(i)
	switch {
	case err != nil:
		return err
	case want == "":
		return s.fail(s.pos, "</%.60s> closes nothing", c.raw).Advise("remove it")
	case want == c.raw:
		return s.fail(i, "the tag </%.60s is not closed", want).Advise("end it with >")
	}
	return s.fail(s.pos, "</%.60s> stands where </%.60s> is due", c.raw, want).Advise("make the tags match")
}

func (s *Scanner) pop() {
	e := &s.open[len(s.open)-1]
	s.open = s.open[:len(s.open)-1]
	s.name = e.name
	if len(s.shadowed) > e.bindings {
		s.unbind(e.bindings)
	}
}
