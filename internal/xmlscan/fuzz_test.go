package xmlscan

import (
	"encoding/xml"
	"io"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// stricter matches the errors that encoding/xml does not give; the package
// comment lists them.
var stricter = regexp.MustCompile(`no XML element|second root|text follows|text stands before|` +
	`given twice|out of place in a tag|` +
	`not declared|cannot stand|is not an XML name|XML declaration|DOCTYPE|instruction is malformed|past the limit`)

// inMarkup matches errors that encoding/xml does not give in a comment, a
// processing instruction or a DOCTYPE, where it checks nothing.
var inMarkup = regexp.MustCompile(`cannot hold the character|not UTF-8|the XML ends`)

// ours and theirs list the tokens of a document in one form. White space in
// attributes is made alike, since encoding/xml does not normalise it.
func ours(doc string) (tokens []string, err error) {
	for s := New("t", strings.NewReader(doc)); err == nil; {
		tokens, err = appendToken(tokens, s)
	}
	if err == io.EOF {
		err = nil
	}
	return tokens, err
}

func appendToken(tokens []string, s *Scanner) ([]string, error) {
	switch kind, err := s.Next(); {
	case err != nil:
		return tokens, err
	case kind == Start:
		tokens = append(tokens, "start", blank(s.Name().Space), s.Name().Local)
		for _, a := range s.Attrs() {
			tokens = append(tokens, blank(a.Name.Space), a.Name.Local, blank(a.Value))
		}
		return tokens, nil
	case kind == End:
		return append(tokens, "end", blank(s.Name().Space), s.Name().Local), nil
	}
	return append(tokens, "text", string(s.Text())), nil
}

// hasty is ours by the short cuts, which may lose only texts of white space.
func hasty(doc string) (tokens []string, err error) {
	for s := New("t", strings.NewReader(doc)); ; s.SkipSpace() {
		if text, ok := s.Leaf(); ok {
			tokens = append(tokens, "text", string(text), "end", blank(s.Name().Space), s.Name().Local)
		} else if tokens, err = appendToken(tokens, s); err != nil {
			return tokens, err
		}
	}
}

func withoutBlanks(tokens []string) []string {
	return slices.DeleteFunc(slices.Clone(tokens), func(s string) bool { return s == "text" || IsSpace([]byte(s)) })
}

func theirs(doc string) (tokens []string, err error) {
	d := xml.NewDecoder(strings.NewReader(doc))
	d.CharsetReader = func(_ string, r io.Reader) (io.Reader, error) { return r, nil }
	var text string
	for depth := 0; ; {
		token, err := d.Token()
		if err == io.EOF {
			return tokens, nil
		} else if err != nil {
			return nil, err
		}
		flush := func(kind string, name xml.Name) {
			if text != "" && depth > 0 {
				tokens = append(tokens, "text", text)
			}
			text, tokens = "", append(tokens, kind, blank(name.Space), name.Local)
		}
		switch token := token.(type) {
		case xml.CharData:
			text += string(token)
		case xml.EndElement:
			flush("end", token.Name)
			depth--
		case xml.StartElement:
			flush("start", token.Name)
			depth++
			for _, a := range token.Attr {
				if a.Name.Space != "xmlns" && a.Name != (xml.Name{Local: "xmlns"}) {
					tokens = append(tokens, blank(a.Name.Space), a.Name.Local, blank(a.Value))
				}
			}
		}
	}
}

var blank = strings.NewReplacer("\t", " ", "\n", " ", "\r", " ").Replace

func FuzzAgainstEncodingXML(f *testing.F) {
	for _, c := range append(wellFormed, malformed...) {
		f.Add(c.doc, uint8(3))
	}
	var (
		surrogate = regexp.MustCompile(`&#(x0*[dD][89a-fA-F]|0*5[5-7])`)
		wider     = regexp.MustCompile(`invalid XML name: .*[^\x00-\x7f]|unsupported version`)
		// encoding/xml takes these for the end of a value or for the prefix.
		mistaken = regexp.MustCompile(`=\s*["']xmlns["']|=\s*("[^"]*|'[^']*)]]>`)
	)
	f.Fuzz(func(t *testing.T, doc string, window uint8) {
		whole, wholeErr := trace(doc, len(doc)+1, true)
		if parts, err := trace(doc, int(window)+1, true); parts != whole || (err == nil) != (wholeErr == nil) {
			t.Fatalf("in parts %s, %v; whole %s, %v", parts, err, whole, wholeErr)
		}
		Root([]byte(doc))
		got, err := ours(doc)
		quick, end := hasty(doc)
		if (end == io.EOF) != (err == nil) || err == nil && !slices.Equal(withoutBlanks(quick), withoutBlanks(got)) {
			t.Fatalf("by short cuts %q, %v; without %q, %v", quick, end, got, err)
		}
		want, theirErr := theirs(doc)
		switch {
		case err != nil && theirErr != nil, mistaken.MatchString(doc):
		case err != nil:
			markup := strings.Contains(doc, "<!") || strings.Contains(doc, "<?")
			if !stricter.MatchString(err.Error()) && !(markup && inMarkup.MatchString(err.Error())) &&
				!surrogate.MatchString(doc) {
				t.Errorf("only we refuse it: %v", err)
			}
		case theirErr != nil:
			if !wider.MatchString(theirErr.Error()) {
				t.Errorf("only encoding/xml refuses it: %v", theirErr)
			}
		case strings.Join(got, "\x00") != strings.Join(want, "\x00"):
			t.Errorf("got %q, want %q", got, want)
		}
	})
}
