package tlc

import (
	"cmp"
	"encoding/hex"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imf/mxf"
	"github.com/imf-tev/imf-tev/internal/rule"
)

// A setWriter turns trees into sets. It leaves out, and reports, what has no key.
type setWriter struct {
	rule.Tally
	named   []namedExtension // the first use of each key
	isNamed map[mxf.UL]bool
}

// A namedExtension is a class or property whose name came from its file's definitions.
type namedExtension struct {
	key   mxf.UL
	name  string
	place imf.Place
}

func (w *setWriter) drop(p *Property) {
	name := nameInMessage(cmp.Or(p.Name, p.Value), p.Namespace)
	w.Add(rule.TLCDropped, p.place, "%s is left out, as this form needs a key and a type for it", name)
}

// extensionName returns the symbol for an extension that has a key and a name.
func (w *setWriter) extensionName(p *Property, key mxf.UL) string {
	if w.isNamed == nil {
		w.isNamed = map[mxf.UL]bool{}
	}
	if !w.isNamed[key] {
		w.isNamed[key] = true
		w.named = append(w.named, namedExtension{key, p.Name, p.place})
	}
	return xmlName(p.Name)
}

// toSet returns nil for a set that is left out.
func (w *setWriter) toSet(p *Property) (s *mxf.Set) {
	if p.segment != nil {
		p.expand(func(p *Property) { s = w.toSet(p) })
		return s
	}
	class := w.classFor(p)
	if class == nil {
		w.drop(p)
		return nil
	}
	s = mxf.NewSetOf(class)
	for i := range p.Members {
		w.put(s, &p.Members[i])
	}
	return s
}

// classFor returns the class of the set that p stands for, or nil.
func (w *setWriter) classFor(p *Property) *mxf.Class {
	if p.Namespace == "" {
		return mxf.LookupClass(p.Name)
	}
	key, ok := keyOf(p.Namespace)
	if !ok {
		return nil
	}
	class := mxf.ClassByKey(key)
	if class.Symbol != "" || p.Name == unknownName {
		return class
	}
	return &mxf.Class{Symbol: w.extensionName(p, key), Namespace: p.Namespace, Key: class.Key, Extension: true}
}

// propertyFor returns the property that p stands for in a class, or nil.
func (w *setWriter) propertyFor(class *mxf.Class, p *Property) *mxf.Property {
	if p.Namespace == "" {
		return propertyOf(class, p.Name)
	}
	key, ok := keyOf(p.Namespace)
	if !ok {
		return nil
	}
	property := mxf.PropertyByKey(key)
	if property.Symbol != "" || p.Name == unknownName {
		return property
	}
	symbol := w.extensionName(p, key)
	return &mxf.Property{Symbol: symbol, Namespace: p.Namespace, Key: key, Type: property.Type, Extension: true}
}

// put gives s the property that p stands for.
func (w *setWriter) put(s *mxf.Set, p *Property) {
	property := w.propertyFor(s.Class, p)
	if property == nil {
		w.drop(p)
		return
	}
	byKey := p.Namespace != ""
	hasSetsByKey := byKey && len(p.Members) > 0 && p.get(readableName) == nil
	var v mxf.Value
	switch {
	case property.Type.HoldsSets() || hasSetsByKey:
		v = w.toReferences(p, property.Type)
	case byKey:
		if b, err := hex.DecodeString(p.Value); err == nil {
			v = mxf.Bytes(b)
		}
	default:
		v = toValue(p, property.Type)
	}
	// An extension that does not fit its type is left out here. A value of the model
	// is put as it is, so that encoding fails on it.
	if p.shape == unmodelled && v.Exists() {
		isUntypedReference := v.Type.HoldsSets() && property.Type.Kind == mxf.KindBytes
		if !isUntypedReference {
			v, _ = property.Type.Convert(v)
		}
	}
	if !v.Exists() {
		w.drop(p)
		return
	}
	s.PutProperty(property, v)
}

// toReferences returns the members of p as strong references of type t, or the zero Value.
func (w *setWriter) toReferences(p *Property, t *mxf.Type) mxf.Value {
	sets := make([]*mxf.Set, 0, len(p.Members))
	isList := t.Kind == mxf.KindArray
	for i := range p.Members {
		m := &p.Members[i]
		if m.Name == itemName && len(m.Members) == 1 {
			m = &m.Members[0]
			isList = true
		}
		if s := w.toSet(m); s != nil {
			sets = append(sets, s)
		}
	}
	switch {
	case isList, len(sets) == 1 && t.Kind == mxf.KindStrong:
		return mxf.Refs(sets...)
	case len(sets) == 1: // the property has no type, so the value must say that it is one reference
		return mxf.Refs(sets...).Elements()[0]
	}
	return mxf.Value{}
}

// toValue returns a tree that holds no sets as a value for type t, or the zero Value.
func toValue(p *Property, t *mxf.Type) mxf.Value {
	var parts []mxf.Value
	switch {
	case t.Kind == mxf.KindArray:
		for i := range p.Members {
			parts = append(parts, toValue(&p.Members[i], t.Elem))
		}
	case t.Kind == mxf.KindRecord:
		for _, m := range t.Members {
			if part := p.get(m.Name); part != nil {
				parts = append(parts, toValue(part, m.Type))
			}
		}
	case len(p.Members) > 0:
		return mxf.Value{}
	case p.Name == "ComponentDataDefinition" && p.Value == descriptiveName:
		return mxf.Label(descriptiveLabel())
	case p.Name == "DescriptiveMetadataScheme" || p.Name == "DefinitionObjectIdentification":
		if label, ok := schemeLabel(p.Value); ok {
			return mxf.Label(label)
		}
		if p.Name == "DefinitionObjectIdentification" { // it is required, so let encoding fail on it
			return mxf.Text(p.Value)
		}
		return mxf.Value{}
	default:
		return mxf.Text(p.Value)
	}
	return mxf.List(parts...)
}
