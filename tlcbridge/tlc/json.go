package tlc

import (
	"bytes"
	"io"
	"slices"
	"strings"

	"github.com/go-json-experiment/json/jsontext"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/jsonscan"
)

func (r *reader) parseJSON(src imf.Source) (*Property, error) {
	d, _, err := jsonscan.Open(src, r.env)
	if err != nil {
		return nil, err
	}
	b := builder{reader: r}
	kind, text, err := d.Next()
	if err == nil {
		b.start("", "DMS", d.Place())
		err = b.jsonValue(d, kind, text)
	}
	if err == io.EOF {
		return nil, imf.Place{File: src.Name}.Failf("the file is empty").Advise("give one that holds a TLCTrack")
	} else if err != nil {
		return nil, err
	}
	if _, _, err := d.Next(); err == nil {
		return nil, d.Place().Failf("a second JSON value follows the first").Advise(`put several tracks in an array under "TLCTrack"`)
	} else if err != io.EOF {
		return nil, err
	}
	return &b.pending[0], nil
}

// jsonValue gives the open property the value that begins with a token, and
// ends it. A null is an absent property.
func (b *builder) jsonValue(d *jsonscan.Decoder, kind jsontext.Kind, text []byte) (err error) {
	switch kind {
	case '{':
		err = b.jsonMembers(d)
	case '[':
		err = b.jsonElements(d)
	case 't', 'f':
		b.top().Value = kind.String()
	case 'n':
		if len(b.open) > 1 {
			b.open = b.open[:len(b.open)-1]
			return nil
		}
	default:
		b.top().Value = string(text)
	}
	if err != nil {
		return err
	}
	return b.end()
}

func (b *builder) jsonMembers(d *jsonscan.Decoder) error {
	for {
		kind, text, err := d.Next()
		if err != nil || kind == '}' {
			return err
		}
		namespace, name := splitName(b.intern(text))
		b.start(namespace, name, d.Place())
		if kind, text, err = d.Next(); err != nil {
			return err
		}
		if name == textMember && kind == '"' {
			b.open = b.open[:len(b.open)-1]
			b.top().Value = string(text)
		} else if err := b.jsonValue(d, kind, text); err != nil {
			return err
		}
	}
}

// jsonElements takes an object of one member for that member, as 8.4 writes
// the sets of a list.
func (b *builder) jsonElements(d *jsonscan.Decoder) error {
	for {
		kind, text, err := d.Next()
		if err != nil || kind == ']' {
			return err
		}
		at := len(b.pending)
		b.start("", itemName, d.Place())
		if err := b.jsonValue(d, kind, text); err != nil {
			return err
		}
		if kind == '{' && len(b.pending[at].Members) == 1 && b.pending[at].Value == "" {
			b.pending[at] = b.pending[at].Members[0]
			b.closed = b.closed[:len(b.closed)-1]
		}
	}
}

// intern saves an allocation for each name or indent of each segment.
func (b *builder) intern(name []byte) string {
	if known, ok := b.names[string(name)]; ok {
		return known
	}
	s := string(name)
	if len(b.names) < 1000 {
		b.names[s] = s
	}
	return s
}

// splitName reads "{namespace}name".
func splitName(key string) (namespace, name string) {
	if end := strings.LastIndexByte(key, '}'); end > 0 && key[0] == '{' {
		return key[1:end], key[end+1:]
	}
	return "", key
}

func writeJSON(out io.Writer, tracks []*Track) error {
	schemes := Property{Name: "DescriptiveSchemes", shape: array}
	for _, scheme := range declaredSchemes(tracks) {
		schemes.Members = append(schemes.Members, Property{Name: itemName, Value: scheme})
	}
	list := Property{Name: "TLCTrack", shape: array}
	for _, t := range tracks {
		tree := t.tree()
		tree.Name = itemName
		list.Members = append(list.Members, tree)
	}
	if len(tracks) == 1 {
		list.Members, list.shape = list.Members[0].Members, set
	}
	w := newTextWriter(out)
	w.value(&Property{Members: slices.Concat([]Property{schemes}, definitionsOf(tracks), []Property{list}), shape: set}, 0)
	return w.finish()
}

// maxExactDigits is the length of the integers that a float64 always holds.
const maxExactDigits = 15

func (w *textWriter) value(p *Property, depth int) {
	if p.segment != nil {
		p.expand(func(p *Property) { w.value(p, depth) })
		return
	}
	members := p.Members
	if p.Value != "" && len(members) > 0 {
		members = append(slices.Clip(members), Property{Name: textMember, Value: p.Value})
	}
	switch {
	case p.shape == number && len(p.Value) <= maxExactDigits:
		w.WriteString(p.Value)
	case p.shape == boolean && p.Value == "true":
		w.WriteByte('1')
	case p.shape == boolean:
		w.WriteByte('0')
	case p.shape == rational:
		num, den, _ := strings.Cut(p.Value, "/")
		w.WriteString(`{"Numerator": "` + num + `", "Denominator": "` + den + `"}`)
	case p.shape == array || p.shape == references || p.needsArray():
		w.enclose('[', ']', members, depth, func(m *Property) {
			if m.Name == itemName && m.Namespace == "" && len(m.Members) != 1 {
				w.value(m, depth+1)
				return
			}
			w.WriteByte('{')
			w.member(m, depth+1)
			w.WriteByte('}')
		})
	case p.shape == set || len(p.Members) > 0:
		w.enclose('{', '}', members, depth, func(m *Property) { w.member(m, depth+1) })
	default:
		w.quoted(p.Value)
	}
}

// needsArray reports whether the members are elements, or repeat a name.
func (p *Property) needsArray() bool {
	if len(p.Members) == 0 || p.Members[len(p.Members)-1].shape != free {
		return false
	}
	seen := map[[2]string]bool{{"", itemName}: true}
	for _, m := range p.Members {
		name := [2]string{m.Namespace, m.Name}
		if seen[name] {
			return true
		}
		seen[name] = true
	}
	return false
}

func (w *textWriter) enclose(open, close byte, members []Property, depth int, write func(*Property)) {
	w.WriteByte(open)
	for i := range members {
		if i > 0 {
			w.WriteByte(',')
		}
		w.newLine(depth + 1)
		write(&members[i])
	}
	if len(members) > 0 {
		w.newLine(depth)
	}
	w.WriteByte(close)
}

func (w *textWriter) member(p *Property, depth int) {
	if p.Namespace == "" {
		w.quoted(p.Name)
	} else {
		w.quoted("{" + p.Namespace + "}" + p.Name)
	}
	w.WriteString(": ")
	w.value(p, depth)
}

func (w *textWriter) quoted(s string) {
	b, err := jsontext.AppendQuote(w.AvailableBuffer(), s)
	if err != nil && w.err == nil {
		w.err = imf.Failf("%.60q is not UTF-8", s).Advise("correct it")
	}
	w.Write(b)
}

// topLevelMember reports whether the start of a JSON object shows a member of
// one of the names.
func topLevelMember(head []byte, names ...string) bool {
	d := jsontext.NewDecoder(bytes.NewReader(head))
	for {
		t, err := d.ReadToken()
		if err != nil {
			return false
		}
		if _, n := d.StackIndex(d.StackDepth()); d.StackDepth() == 1 && n%2 == 1 && slices.Contains(names, t.String()) {
			return true
		}
	}
}
