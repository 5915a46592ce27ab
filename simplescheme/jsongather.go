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

// keyOfNamespace returns the JSON key for a namespace, in braces unless it looks like
// a URI. That test is part of the file format, so it must not follow [text.IsURI].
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
	hasMembers := m.Kind == Group && len(m.Fields) > 0
	if !hasMembers || namespace == "" || keyOfNamespace(namespace) != m.Name || !canGather(namespace) {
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
	space := fields[0].Namespace
	isMixed := false
	for i := range fields {
		isMixed = isMixed || fields[i].Namespace != space
	}
	if space != "" && !isMixed {
		return append(members, Field{Namespace: space, Name: keyOfNamespace(space), Kind: Group, Fields: fields})
	}
	return gatherMixed(members, fields, props)
}

// gatherMixed is gather for fields that are not all of one namespace.
func gatherMixed(members, fields Fields, props []string) Fields {
	var keys []string                    // one for each member
	memberOf := make([]int, len(fields)) // for each field, the index of its member
	byNamespace := map[string]int{}
	for n, f := range fields {
		if i, gathered := byNamespace[f.Namespace]; gathered {
			members[i].Fields = append(members[i].Fields, f)
			memberOf[n] = i
			continue
		}
		memberOf[n] = len(members)
		if f.Namespace == "" {
			members = append(members, f)
			keys = append(keys, f.Name)
			continue
		}
		byNamespace[f.Namespace] = len(members)
		members = append(members, Field{Namespace: f.Namespace, Kind: Group, Fields: fields[n : n+1 : n+1]})
		keys = append(keys, keyOfNamespace(f.Namespace))
	}
	var order Fields
	isInterleaved := !slices.IsSorted(memberOf)
	if isInterleaved {
		order = make(Fields, len(fields))
		members = append(members, Field{Kind: List, Fields: order})
		keys = append(keys, orderKey)
	}
	keys = numberRepeats(keys, props)
	for i, key := range keys {
		members[i].Name = key
	}
	for n := range order {
		order[n] = Field{Name: itemName, Value: keys[memberOf[n]]}
	}
	return members
}

// scatter is the reverse of gather. It takes members as they were written, and may
// change them.
func scatter(members Fields, props []string) Fields {
	numbered := false
	for i := range members {
		m := &members[i]
		m.Namespace = namespaceOfMember(m)
		if m.Namespace == "" {
			numbered = numbered || strings.Contains(m.Name, "#")
			interpret(m, mappingNamespace)
			continue
		}
		if mayUseNotation(m.Fields) {
			meant := asNotation(m, true)
			if sameKeys(keysOf(&meant, m.Namespace), m.Fields) {
				m.Fields = meant.Fields
			}
		}
		interpretAll(m.Fields, m.Namespace)
		for n := range m.Fields {
			m.Fields[n].Namespace = m.Namespace
		}
	}
	if numbered {
		// The last member may or may not be a record of the order.
		for _, fields := range []Fields{interleave(members, props), ungather(unnumbered(members, props))} {
			if fields != nil && slices.EqualFunc(gather(nil, fields, props), members, sameMember) {
				return fields
			}
		}
	}
	return ungather(members)
}

func sameMember(a, b Field) bool { return a.Name == b.Name && len(a.Fields) == len(b.Fields) }

// ungather puts its fields in the place of each member that gathers a namespace.
func ungather(members Fields) (fields Fields) {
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

// unnumbered returns the members without the numbers that repeated keys were given.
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
	plain := unnumbered(members, props)
	left := map[string]Fields{} // by key, the fields that are yet to be placed
	for i, m := range members[:len(members)-1] {
		left[m.Name] = ungather(plain[i : i+1])
	}
	for _, item := range order.Fields {
		rest := left[item.Value]
		if item.Kind != Text || item.Attrs != nil || len(rest) == 0 {
			return nil
		}
		fields = append(fields, rest[0])
		left[item.Value] = rest[1:]
	}
	return fields
}
