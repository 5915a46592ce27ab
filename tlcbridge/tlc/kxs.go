package tlc

import (
	"slices"
	"strconv"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imf/mxf"
)

// kxsName is the property of a Root that holds a file's extension schemes, with
// their definitions (clause 7; ST 377-2). The first track carries it as an Extra,
// so that it passes through events and the text forms.
const kxsName = "RootExtensions"

func isKXS(p Property) bool { return p.Name == kxsName && p.Namespace == "" }

// extensionSchemes returns the trees of a file's extension schemes.
func (r *reader) extensionSchemes(m *mxf.Metadata) ([]Property, error) {
	r.definitionsIn = m
	defer func() { r.definitionsIn = nil }()
	var schemes []Property
	for _, root := range m.Roots {
		for _, s := range append(root.Children(kxsName), root) {
			if !s.Is("ExtensionScheme") {
				continue
			}
			var scheme Property
			if err := r.readSet(&scheme, s); err != nil {
				return nil, err
			}
			schemes = append(schemes, scheme.detached())
		}
	}
	return schemes, nil
}

// referByKey returns the value of a definition's property, with its references to
// other definitions as keys, as ST 377-2 has it. Some writers use instance ids, which
// mean nothing outside their file.
func referByKey(m *mxf.Metadata, p *mxf.Property, v mxf.Value) mxf.Value {
	var byKey mxf.Value
	switch {
	case !v.Valid():
		return v
	case v.Type.Kind == mxf.KindWeak || p.Symbol == "PropertyType":
		byKey = definitionKey(m, v)
	case p.Symbol == "MemberTypes":
		types := v.Elements()
		for i := range types {
			types[i] = definitionKey(m, types[i])
		}
		byKey = mxf.List(types...)
	default:
		return v
	}
	converted, err := p.Type.Convert(byKey)
	if err != nil {
		return v
	}
	return converted
}

// definitionKey returns the key of the definition whose instance id a reference
// holds, or else the reference.
func definitionKey(m *mxf.Metadata, reference mxf.Value) mxf.Value {
	id, _ := reference.Label()
	key := m.Lookup(imf.ID(id)).Get("MetaDefinitionIdentification")
	if key.Valid() {
		return key
	}
	return reference
}

// rootOf returns a Root that holds a Preface and the extension schemes that the
// tracks carry, or just the Preface if they carry none.
func (w *setWriter) rootOf(preface *mxf.Set, tracks []*Track) *mxf.Set {
	var schemes []*mxf.Set
	seen := map[string]bool{}
	for _, t := range tracks {
		at := slices.IndexFunc(t.Extra, isKXS)
		if at < 0 {
			continue
		}
		for i, scheme := range t.Extra[at].Members {
			if scheme.Name == itemName && len(scheme.Members) == 1 {
				scheme = scheme.Members[0]
			}
			id := memberValue(&scheme, "ExtensionSchemeID", tagValue)
			if id == "" {
				id = strconv.Itoa(i)
			}
			if seen[id] {
				continue
			}
			seen[id] = true
			if s := w.toSet(&scheme); s != nil {
				schemes = append(schemes, s)
			}
		}
	}
	if schemes == nil {
		return preface
	}
	return mxf.NewSet("Root").Put("RootPreface", mxf.Refs(preface)).Put(kxsName, mxf.Refs(schemes...))
}

// firstUndefined returns the first named extension that no definition under root
// names, or nil.
func (w *setWriter) firstUndefined(root *mxf.Set) *namedExtension {
	defined := map[mxf.UL]bool{}
	for queue := root.Children(kxsName); len(queue) > 0; queue = queue[1:] {
		key, _ := queue[0].Get("MetaDefinitionIdentification").Label()
		defined[withoutVersion(key)] = true
		queue = append(queue, queue[0].Children("MetaDefinitions")...)
		queue = append(queue, queue[0].Children("Properties")...)
	}
	for i, e := range w.named {
		if !defined[withoutVersion(e.key)] {
			return &w.named[i]
		}
	}
	return nil
}

// The bytes in which the keys of one class or property may differ.
const (
	codingByte  = 5 // how a set is coded
	versionByte = 7 // of the register
)

// withoutVersion clears codingByte and versionByte.
func withoutVersion(key mxf.UL) mxf.UL {
	if key.IsSMPTE() {
		key[codingByte] = 0
		key[versionByte] = 0
	}
	return key
}
