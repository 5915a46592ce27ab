package tlc

import (
	"io"
	"slices"
	"strings"

	"github.com/go-json-experiment/json/jsontext"

	"github.com/imf-tev/imf-tev/imf"
)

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
		list.Members = list.Members[0].Members
		list.shape = set
	}
	members := slices.Concat([]Property{schemes}, definitionsOf(tracks), []Property{list})
	w := newTextWriter(out)
	w.value(&Property{Members: members, shape: set}, 0)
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
			isPlainElement := m.Name == itemName && m.Namespace == ""
			if isPlainElement && len(m.Members) != 1 { // see jsonElements for an object of one member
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
	if !p.hasExtra() {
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
