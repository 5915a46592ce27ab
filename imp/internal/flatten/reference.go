package flatten

import (
	"slices"
	"strings"

	"github.com/imf-tev/imf-tev/simplescheme"
)

// References has a key for each id that can be referred to, with the id that it becomes.
// A reference is a text or attribute value that is wholly an id, or a list of ids with
// commas between them (ST 2067-206 A.5).
type References map[string]string

// Rewrite returns a copy of fields with every reference renamed.
func (n References) Rewrite(fields simplescheme.Fields) simplescheme.Fields {
	fields = slices.Clone(fields)
	for i := range fields {
		f := &fields[i]
		if f.Kind == simplescheme.Text {
			f.Value, _ = n.rename(f.Value)
		}
		f.Fields = n.Rewrite(f.Fields)
		f.Attrs = slices.Clone(f.Attrs)
		for j := range f.Attrs {
			f.Attrs[j].Value, _ = n.rename(f.Attrs[j].Value)
		}
	}
	return fields
}

// In reports whether fields hold any reference.
func (n References) In(fields simplescheme.Fields) bool {
	used := map[string]bool{}
	n.Collect(fields, used)
	return len(used) > 0
}

// UsedBy returns the ids that anything in a document refers to.
func (n References) UsedBy(doc *simplescheme.Document) (map[string]bool, error) {
	used := map[string]bool{}
	for e, err := range doc.All() {
		if err != nil {
			return nil, err
		}
		n.Collect(e.Fields, used)
	}
	n.CollectOutsideEvents(doc, used)
	return used, nil
}

// CollectOutsideEvents is Collect for the objects and the extensions of a document.
func (n References) CollectOutsideEvents(doc *simplescheme.Document, used map[string]bool) {
	for _, o := range doc.Objects {
		n.Collect(o.Fields, used)
	}
	n.Collect(doc.Fields, used)
}

// Collect adds to used each id that fields refer to.
func (n References) Collect(fields simplescheme.Fields, used map[string]bool) {
	if len(n) == 0 {
		return
	}
	collect := func(value string) {
		if _, whole := n[value]; whole {
			used[value] = true
		} else if _, isList := n.rename(value); isList {
			for id := range strings.SplitSeq(value, ",") {
				used[strings.TrimSpace(id)] = true
			}
		}
	}
	for _, f := range fields {
		if f.Kind == simplescheme.Text {
			collect(f.Value)
		}
		for _, a := range f.Attrs {
			collect(a.Value)
		}
		n.Collect(f.Fields, used)
	}
}

// rename returns what a value becomes, and whether it is a reference.
func (n References) rename(value string) (string, bool) {
	if id, ok := n[value]; ok {
		return id, true
	}
	items := strings.Split(value, ",")
	for i, item := range items {
		id := strings.TrimSpace(item)
		renamed, ok := n[id]
		if !ok {
			return value, false
		}
		items[i] = strings.Replace(item, id, renamed, 1)
	}
	return strings.Join(items, ","), true
}
