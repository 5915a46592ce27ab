package simplescheme

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/imf-tev/imf-tev/internal/xmlscan"
)

// This file holds the JSON side of the mapping in docs/simple-scheme.md: the
// keys that stand for attributes, namespaces and repeated names. Any key is
// legal in foreign JSON, so an object is taken to use the notation only if
// writing the result would give the very same keys. Otherwise its keys are
// plain names, and those too are written back unchanged.

// qualify gives the form "{namespace}name".
func qualify(namespace, name string) string {
	if namespace == NoNamespace {
		namespace = ""
	}
	return "{" + namespace + "}" + name
}

// unqualify is the reverse of qualify. Without such a form, key is the name.
func unqualify(key string) (namespace, name string) {
	end := strings.LastIndexByte(key, '}')
	if end < 0 || key[0] != '{' {
		return "", key
	}
	namespace = cmp.Or(key[1:end], NoNamespace)
	if !canDeclare(namespace) {
		return "", key
	}
	return namespace, key[end+1:]
}

// canDeclare reports whether XML can have something in a namespace.
func canDeclare(namespace string) bool {
	fits := len(namespace) <= xmlscan.MaxName
	return fits && namespace != xmlscan.XMLNSNamespace && xmlscan.CheckText(namespace) == nil
}

// canBeAttr reports whether XML can hold a as an attribute of a field.
func canBeAttr(a Attr) bool {
	isDeclaration := a.Namespace == "" && a.Name == "xmlns"
	if isDeclaration || a.Namespace == mappingNamespace || a.Namespace == NoNamespace {
		return false
	}
	return isShortName(a.Name) && canDeclare(a.Namespace) && xmlscan.CheckText(a.Value) == nil
}

// isShortName reports whether s is an XML name that the scanner would read back, with
// a prefix before it.
func isShortName(s string) bool {
	const roomForPrefix = 64
	return len(s) <= xmlscan.MaxName-roomForPrefix && xmlscan.IsName(s)
}

// hasPlainKeys reports, without allocating, that the keys of a field in a
// namespace are just the names of its members. It may say no to be quick.
func hasPlainKeys(f *Field, space string) bool {
	const maxCompared = 32 // each name is compared with every other
	if len(f.Attrs) > 0 || len(f.Fields) > maxCompared {
		return false
	}
	for i := range f.Fields {
		c := &f.Fields[i]
		if c.Namespace != "" && c.Namespace != space {
			return false
		}
		for j := range i {
			if f.Fields[j].Name == c.Name {
				return false
			}
		}
	}
	return true
}

// keysOf returns the keys of the object that stands for a field in a namespace:
// one for each attribute, then one for each member or one for its value.
func keysOf(f *Field, space string) []string {
	keys := make([]string, 0, len(f.Attrs)+len(f.Fields)+1)
	for _, a := range f.Attrs {
		if a.Namespace != "" {
			a.Name = qualify(a.Namespace, a.Name)
		}
		keys = append(keys, "@"+a.Name)
	}
	switch {
	case f.Kind == Group:
		for _, c := range f.Fields {
			if c.Namespace != "" && c.Namespace != space {
				c.Name = qualify(c.Namespace, c.Name)
			}
			keys = append(keys, c.Name)
		}
	case f.Kind != Text || f.Value != "":
		keys = append(keys, textName)
	}
	return numberRepeats(keys, nil)
}

// numberRepeats adds "#2", "#3" and so on to keys that are taken or come again.
func numberRepeats(keys, taken []string) []string {
	uses := make(map[string]int, len(keys)+len(taken))
	for _, key := range taken {
		uses[key] = 1
	}
	for i, key := range keys {
		for uses[keys[i]] > 0 {
			uses[key]++
			keys[i] = key + "#" + strconv.Itoa(uses[key])
		}
		uses[keys[i]] = 1
	}
	return keys
}

// unnumber takes the number off a key if it repeats one of those before it, and
// adds the key to them.
func unnumber(key string, before map[string]bool) string {
	if i := strings.LastIndexByte(key, '#'); i >= 0 && before[key[:i]] && isDigits(key[i+1:]) {
		return key[:i]
	}
	before[key] = true
	return key
}

// mayUseNotation reports whether any key has one of the notation's signs.
func mayUseNotation(literal Fields) bool {
	for i := range literal {
		key := literal[i].Name
		if strings.HasPrefix(key, "@") || strings.HasPrefix(key, "{") || strings.IndexByte(key, '#') >= 0 {
			return true
		}
	}
	return false
}

func sameKeys(keys []string, literal Fields) bool {
	return slices.EqualFunc(keys, literal, func(key string, f Field) bool { return key == f.Name })
}

// interpret reads the notation in a literal JSON value of a namespace.
func interpret(f *Field, space string) {
	if f.Kind == Group && mayUseNotation(f.Fields) {
		meant := asNotation(f, false)
		if sameKeys(keysOf(&meant, space), f.Fields) {
			*f = meant
		}
	}
	interpretAll(f.Fields, space)
}

func interpretAll(fields Fields, space string) {
	for i := range fields {
		if f := &fields[i]; len(f.Fields) > 0 {
			interpret(f, cmp.Or(f.Namespace, space))
		}
	}
}

// asNotation returns what a literal object means if it does use the notation.
// The object that gathers a namespace can have only repeats.
func asNotation(literal *Field, repeatsOnly bool) Field {
	c := Field{Namespace: literal.Namespace, Name: literal.Name, Kind: Group}
	before := map[string]bool{}
	for _, m := range literal.Fields {
		name, marked := strings.CutPrefix(m.Name, "@")
		attrsMayFollow := !repeatsOnly && c.Fields == nil
		if marked && attrsMayFollow && m.Kind == Text {
			a := Attr{Value: m.Value}
			a.Namespace, a.Name = unqualify(name)
			if canBeAttr(a) && len(c.Attrs) < xmlscan.MaxAttrs {
				c.Attrs = append(c.Attrs, a)
				continue
			}
		}
		m.Name = unnumber(m.Name, before)
		if !repeatsOnly {
			m.Namespace, m.Name = unqualify(m.Name)
		}
		c.Fields = append(c.Fields, m)
	}
	switch {
	case c.Attrs == nil:
	case c.Fields == nil:
		c.Kind = Text
	case len(c.Fields) == 1 && c.Fields[0].Name == textName && c.Fields[0].Kind != Group:
		content := c.Fields[0]
		c.Kind, c.Value, c.Fields = content.Kind, content.Value, content.Fields
	}
	return c
}
