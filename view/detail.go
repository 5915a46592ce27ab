package view

import (
	"slices"
	"strings"

	"github.com/imf-tev/imf-tev/simplescheme"
)

// A detail is all that the page shows of a selected event, or of an object.
type detail struct {
	ID        string  `json:"id,omitempty"` // of an object
	Fields    []field `json:"fields,omitempty"`
	Label     *label  `json:"label,omitempty"`
	Objects   []int   `json:"objects,omitempty"`   // indexes of the lane's
	Resources []int   `json:"resources,omitempty"` // likewise
}

// A field has short keys because a page may hold millions. An XML attribute is
// a member whose name begins with "@".
type field struct {
	Namespace string  `json:"s,omitempty"`
	Name      string  `json:"n"`
	Value     string  `json:"v,omitempty"`
	Fields    []field `json:"f,omitempty"`
	List      bool    `json:"l,omitempty"`
}

func fieldsOf(fields simplescheme.Fields) []field {
	out := make([]field, len(fields))
	for i, f := range fields {
		out[i] = field{Namespace: f.Namespace, Name: f.Name, Value: f.Value, List: f.Kind == simplescheme.List}
		if f.Kind == simplescheme.Null {
			out[i].Value = "null"
		}
		for _, a := range f.Attrs {
			out[i].Fields = append(out[i].Fields, field{Namespace: a.Namespace, Name: "@" + a.Name, Value: a.Value})
		}
		out[i].Fields = append(out[i].Fields, fieldsOf(f.Fields)...)
	}
	return out
}

// references finds the objects and resources of a document that fields name.
type references struct {
	objects, resources map[string]int
	used               []int // resources, in the order they were first named
	isUsed             []bool
}

func newReferences(doc *simplescheme.Document) *references {
	r := &references{objects: map[string]int{}, resources: map[string]int{}, isUsed: make([]bool, len(doc.Resources))}
	for i, o := range doc.Objects {
		r.objects[o.ID] = i
	}
	for i, res := range doc.Resources {
		r.resources[res.ID] = i
	}
	return r
}

// describe returns fields with what they refer to, and roughly their size.
func (r *references) describe(fields simplescheme.Fields) (d detail, size int) {
	d.Fields = fieldsOf(fields)
	eachField(d.Fields, func(f field) {
		size += len(f.Name) + len(f.Value)
		d.Objects = appendNamed(d.Objects, r.objects, f.Value)
		d.Resources = appendNamed(d.Resources, r.resources, f.Value)
	})
	for _, i := range d.Resources {
		if !r.isUsed[i] {
			r.isUsed[i] = true
			r.used = append(r.used, i)
		}
	}
	slices.Sort(d.Objects)
	slices.Sort(d.Resources)
	d.Objects = slices.Compact(d.Objects)
	d.Resources = slices.Compact(d.Resources)
	return d, size
}

func eachField(fields []field, visit func(field)) {
	for _, f := range fields {
		visit(f)
		eachField(f.Fields, visit)
	}
}

// appendNamed adds what a value names if it is wholly an id, or ids with commas
// between them.
func appendNamed(found []int, ids map[string]int, value string) []int {
	if value == "" || len(ids) == 0 {
		return found
	}
	if i, ok := ids[value]; ok {
		return append(found, i)
	}
	before := len(found)
	for id := range strings.SplitSeq(value, ",") {
		i, ok := ids[strings.TrimSpace(id)]
		if !ok {
			return found[:before]
		}
		found = append(found, i)
	}
	return found
}
