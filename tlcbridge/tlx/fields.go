package tlx

import (
	"fmt"

	"github.com/imf-tev/imf-tev/simplescheme"
)

// MarshalFields returns a label as the field "first" of a TLX event holds it: a
// group for each item, and a list of any extensions. See docs/scheme-tlx.md.
func MarshalFields(l *Label) simplescheme.Fields {
	var fields simplescheme.Fields
	for i := range items {
		group := simplescheme.Field{Name: items[i].name, Kind: simplescheme.Group}
		for a, texts := range l.values(&items[i]) {
			group.Fields = append(group.Fields, a.field(texts))
		}
		if group.Fields != nil {
			fields = append(fields, group)
		}
	}
	if len(l.Extensions) == 0 {
		return fields
	}
	list := simplescheme.Field{Name: "extensions", Kind: simplescheme.List}
	for _, x := range l.Extensions {
		parts := simplescheme.Fields{{Name: "itemName", Value: x.Item}}
		if x.Attribute != "" {
			parts = append(parts, simplescheme.Field{Name: "attributeName", Value: x.Attribute})
		}
		parts = append(parts, simplescheme.Field{Name: "json", Value: x.JSON})
		list.Fields = append(list.Fields, simplescheme.Field{Name: "item", Kind: simplescheme.Group, Fields: parts})
	}
	return append(fields, list)
}

func (a *attribute) field(texts []string) simplescheme.Field {
	if a.numbers == nil {
		return simplescheme.Field{Name: a.name, Value: texts[0]}
	}
	list := simplescheme.Field{Name: a.name, Kind: simplescheme.List, Fields: make(simplescheme.Fields, len(texts))}
	for i, n := range texts {
		list.Fields[i] = simplescheme.Field{Name: "item", Value: n}
	}
	return list
}

// UnmarshalFields is the reverse of [MarshalFields].
func UnmarshalFields(fields simplescheme.Fields) (Label, error) {
	var l Label
	for _, f := range fields {
		if f.Name == "extensions" {
			for _, x := range f.Fields {
				l.Extensions = append(l.Extensions, Extension{
					Item:      x.Fields.Get("itemName").Value,
					Attribute: x.Fields.Get("attributeName").Value,
					JSON:      x.Fields.Get("json").Value,
				})
			}
		} else if err := l.setItem(f); err != nil {
			return Label{}, err
		}
	}
	return l, l.checkComplete()
}

func (l *Label) setItem(group simplescheme.Field) error {
	it := findItem(group.Name)
	if it == nil {
		return fmt.Errorf("%.60q is not a TLX item", group.Name)
	}
	for _, f := range group.Fields {
		a := it.find(f.Name)
		if a == nil {
			return fmt.Errorf("%.60q is not an attribute of %s", f.Name, it.name)
		}
		texts := make([]string, 0, 4)
		for _, n := range f.Fields {
			texts = append(texts, n.Value)
		}
		if len(texts) == 0 {
			texts = append(texts, f.Value)
		}
		if !a.set(&l.Attributes, texts) {
			return a.invalid()
		}
	}
	return nil
}
