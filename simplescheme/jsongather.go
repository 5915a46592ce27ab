package simplescheme

import (
	"slices"
	"strings"

	"github.com/imf-tev/imf-tev/internal/text"
	"github.com/imf-tev/imf-tev/internal/xmlscan"
)

// This file maps the top-level fields of a document, object or event to the
// members that stand beside its JSON properties, and back.

// orderKey names the member that records how namespaces were interleaved.
const orderKey = "#order"

// canGather reports whether top-level fields can have a namespace.
func canGather(namespace string) bool {
	return namespace != Namespace && namespace != mappingNamespace && namespace != NoNamespace && canDeclare(namespace)
}

// keyOfNamespace puts braces around a namespace that is not plainly one. The
// test is part of the file format, so it must not follow [text.IsURI].
func keyOfNamespace(namespace string) string {
	if text.HasScheme(namespace) && !strings.ContainsAny(namespace, xmlscan.Space) {
		return namespace
	}
	return qualify(namespace, "")
}

// namespaceOfMember returns the namespace that a literal member gathers, if any.
func namespaceOfMember(m *Field) string {
	namespace := m.Name
	if strings.HasPrefix(namespace, "{") {
		namespace, _ = unqualify(namespace)
	}
	if m.Kind != Group || len(m.Fields) == 0 || namespace == "" || keyOfNamespace(namespace) != m.Name || !canGather(namespace) {
		return ""
	}
	return namespace
}

// gather appends the members for some top-level fields to an empty slice. Each
// has its key as its Name; one that gathers a namespace is a Group in it.
func gather(members, fields Fields, props []string) Fields {
	if len(fields) == 0 {
		return members
	}
	space, same := fields[0].Namespace, 1
	for same < len(fields) && fields[same].Namespace == space {
		same++
	}
	if space != "" && same == len(fields) {
		return append(members, Field{Namespace: space, Name: keyOfNamespace(space), Kind: Group, Fields: fields})
	}
	var keys []string
	index, order := map[string]int{}, make([]int, len(fields))
	for n, f := range fields {
		i, ok := index[f.Namespace]
		switch {
		case f.Namespace == "":
			i, members, keys = len(members), append(members, f), append(keys, f.Name)
		case !ok:
			i, index[f.Namespace], keys = len(members), len(members), append(keys, keyOfNamespace(f.Namespace))
			members = append(members, Field{Namespace: f.Namespace, Kind: Group, Fields: fields[n : n+1 : n+1]})
		default:
			members[i].Fields = append(members[i].Fields, f)
		}
		order[n] = i
	}
	if !slices.IsSorted(order) {
		members, keys = append(members, Field{Kind: List, Fields: make(Fields, len(order))}), append(keys, orderKey)
	}
	for i, key := range number(keys, props) {
		members[i].Name = key
	}
	if !slices.IsSorted(order) {
		for n, i := range order {
			members[len(members)-1].Fields[n] = Field{Name: itemName, Value: keys[i]}
		}
	}
	return members
}

// scatter is the reverse of gather, from literal members. It may change them.
func scatter(members Fields, props []string) Fields {
	numbered := false
	for i := range members {
		m := &members[i]
		if m.Namespace = namespaceOfMember(m); m.Namespace == "" {
			numbered = numbered || strings.Contains(m.Name, "#")
			interpret(m, mappingNamespace)
			continue
		}
		if mayUseNotation(m.Fields) {
			if c := candidate(m, true); sameKeys(keysOf(&c, m.Namespace), m.Fields) {
				m.Fields = c.Fields
			}
		}
		interpretAll(m.Fields, m.Namespace)
		for n := range m.Fields {
			m.Fields[n].Namespace = m.Namespace
		}
	}
	if numbered {
		// The last member may or may not be a record of the order.
		for _, fields := range []Fields{interleave(members, props), flatten(unnumbered(members, props))} {
			if fields != nil && slices.EqualFunc(gather(nil, fields, props), members, sameMember) {
				return fields
			}
		}
	}
	return flatten(members)
}

func sameMember(a, b Field) bool { return a.Name == b.Name && len(a.Fields) == len(b.Fields) }

func flatten(members Fields) (fields Fields) {
	if len(members) == 1 && members[0].Namespace != "" {
		return members[0].Fields
	}
	for _, m := range members {
		if m.Namespace == "" {
			fields = append(fields, m)
		} else {
			fields = append(fields, m.Fields...)
		}
	}
	return fields
}

func unnumbered(members Fields, props []string) Fields {
	before := map[string]bool{}
	for _, prop := range props {
		before[prop] = true
	}
	members = slices.Clone(members)
	for i := range members {
		members[i].Name = unnumber(members[i].Name, before)
	}
	return members
}

// interleave returns the fields in the order that the last member lists, or nil
// if it is no such list.
func interleave(members Fields, props []string) (fields Fields) {
	order := members[len(members)-1]
	if !strings.HasPrefix(order.Name, orderKey) || order.Kind != List || order.Attrs != nil {
		return nil
	}
	left, plain := map[string]Fields{}, unnumbered(members, props)
	for i, m := range members[:len(members)-1] {
		left[m.Name] = flatten(plain[i : i+1])
	}
	for _, item := range order.Fields {
		rest := left[item.Value]
		if item.Kind != Text || item.Attrs != nil || len(rest) == 0 {
			return nil
		}
		fields, left[item.Value] = append(fields, rest[0]), rest[1:]
	}
	return fields
}
