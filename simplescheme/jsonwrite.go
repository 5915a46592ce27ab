package simplescheme

import (
	"cmp"

	"github.com/go-json-experiment/json/jsontext"

	"github.com/imf-tev/imf-tev/imf"
)

// A jsonEncoder writes A.4.
type jsonEncoder struct {
	*output
	indent  bool   // each member and item has a line of its own
	members Fields // reused for each entry
}

func (j *jsonEncoder) string(s string) {
	from := len(j.buf)
	var err error
	if j.buf, err = jsontext.AppendQuote(j.buf, s); err != nil {
		j.fail(imf.Failf("%.60q is not UTF-8", s).Advise("decode its text first"))
	}
	j.checkToken(from)
}

// next begins a member or an item.
func (j *jsonEncoder) next(depth int, first bool) {
	if !first {
		j.put(",")
	}
	if j.indent {
		j.line(depth)
	}
}

func (j *jsonEncoder) key(depth int, first bool, key string) {
	j.next(depth, first)
	j.string(key)
	j.put(":")
	if j.indent {
		j.put(" ")
	}
}

// close ends an object or an array.
func (j *jsonEncoder) close(depth int, empty bool, bracket string) {
	if !empty {
		j.next(depth, true)
	}
	j.put(bracket)
}

func (j *jsonEncoder) begin(doc *Document, _ Fields) {
	j.put("{")
	j.key(1, true, propID)
	j.string(doc.ID)
	j.key(1, false, propRate)
	j.string(doc.EditRate.Spaced())
}

func (j *jsonEncoder) beginList(prop string) {
	j.key(1, false, prop)
	j.put("[")
}

func (j *jsonEncoder) endList(_ string, empty bool) { j.close(1, empty, "]") }

// entry and count spell out their indentation, as they run for every event.
func (j *jsonEncoder) entry(l *level, e Event, first bool) {
	j.next(2, first)
	j.put("{\n      \"" + propID + `": `)
	j.string(e.ID)
	j.count(propStart, e.Start)
	j.count(propEnd, e.End)
	j.extensions(e.Fields, l.props, 3)
	j.put("\n    }")
}

func (j *jsonEncoder) count(prop string, c Count) {
	if c.set {
		j.put(",\n      \"")
		j.put(prop)
		j.put(`": "`)
		j.buf = c.append(j.buf)
		j.put(`"`)
	}
}

func (j *jsonEncoder) end(fields Fields) {
	j.extensions(fields, documentLevel.props, 1)
	j.put("\n}\n")
}

// extensions writes top-level fields after the properties, if there are any.
func (j *jsonEncoder) extensions(fields Fields, props []string, depth int) {
	j.members = gather(j.members[:0], fields, props)
	for i := range j.members {
		m := &j.members[i]
		j.key(depth, i == 0 && props == nil, m.Name)
		j.value(m, cmp.Or(m.Namespace, mappingNamespace), depth)
	}
}

// value writes a field of a namespace; depth is that of its key.
func (j *jsonEncoder) value(f *Field, space string, depth int) {
	if !j.mayWrite(f, depth) {
		return
	}
	switch {
	case f.Kind == Group || len(f.Attrs) > 0:
		j.object(f, space, depth)
	case f.Kind == List:
		j.put("[")
		for i := range f.Fields {
			j.next(depth+1, i == 0)
			j.value(&f.Fields[i], space, depth+1)
		}
		j.close(depth, len(f.Fields) == 0, "]")
	case f.Kind == Text:
		j.string(f.Value)
	case f.Kind == Null:
		j.put("null")
	default:
		j.put(f.Value)
	}
}

// object writes a Group, or another field that has attributes, as a JSON object.
func (j *jsonEncoder) object(f *Field, space string, depth int) {
	var keys []string
	if !hasPlainKeys(f, space) {
		keys = keysOf(f, space)
	}
	j.put("{")
	attrs := len(f.Attrs)
	for i, a := range f.Attrs {
		j.key(depth+1, i == 0, keys[i])
		j.string(a.Value)
	}
	if f.Kind == Group {
		for i := range f.Fields {
			c := &f.Fields[i]
			key := c.Name
			if keys != nil {
				key = keys[attrs+i]
			}
			j.key(depth+1, attrs+i == 0, key)
			j.value(c, cmp.Or(c.Namespace, space), depth+1)
		}
	} else if len(keys) > attrs {
		j.key(depth+1, false, keys[attrs])
		j.value(&Field{Name: f.Name, Kind: f.Kind, Value: f.Value, Fields: f.Fields}, space, depth+1)
	}
	j.close(depth, attrs+len(f.Fields) == 0, "}")
}
