package xmldoc

import (
	"maps"
	"slices"

	"github.com/imf-tev/imf-tev/internal/xmlscan"
)

const namespaceXS = "http://www.w3.org/2001/XMLSchema"

// InstanceNamespace is that of xsi:type.
const InstanceNamespace = "http://www.w3.org/2001/XMLSchema-instance"

// A Type says what an element may hold: text of a kind, or children.
type Type struct {
	Value      *ValueType
	Attributes []Attribute

	Form     Form
	Children *Vocabulary // declares the names in Form

	// Choice governs the order and number of the children where a Form cannot.
	// It is given their names, or Foreign, each followed by a space.
	Choice *ValueType

	Mixed  bool // text may stand between the children
	Strict bool // a Foreign child must be one that the Grammar knows
	Open   bool // any child counts as Foreign

	Base     *Type // xsi:type may put this Type in the place of its Base
	Abstract bool  // xsi:type must name another
}

// Text returns the Type of an element that holds a value.
func Text(value *ValueType, attributes ...Attribute) *Type {
	return &Type{Value: value, Attributes: attributes}
}

// UserText is text for people, in any of SMPTE's schemas.
var UserText = Text(String, Attribute{Name: "language", Value: Language})

// An Attribute is one that a Type allows. It has no namespace.
type Attribute struct {
	Name     string
	Value    *ValueType
	Required bool
}

// A Vocabulary declares the elements within the Types of one schema. A key is a
// name, or "Parent/Name" where that parent gives the name another Type.
type Vocabulary struct {
	Namespace string
	Types     map[string]*Type
	Guests    map[string]string // the namespace of each name that is not in Namespace
}

// NewVocabulary returns a Vocabulary with no elements yet.
func NewVocabulary(namespace string) *Vocabulary {
	return &Vocabulary{namespace, map[string]*Type{}, map[string]string{}}
}

// Declare gives some names a Type.
func (v *Vocabulary) Declare(t *Type, names ...string) {
	for _, name := range names {
		v.Types[name] = t
	}
}

// Holding returns the Type whose children are a Form of v's elements.
func (v *Vocabulary) Holding(form ...string) *Type { return &Type{Form: form, Children: v} }

// Extend returns the Type that adds children of another namespace to base.
func Extend(base *Type, namespace string, child *Type, names ...string) *Type {
	v := &Vocabulary{base.Children.Namespace, maps.Clone(base.Children.Types), maps.Clone(base.Children.Guests)}
	v.Declare(child, names...)
	for _, name := range names {
		v.Guests[name] = namespace
	}
	return &Type{Form: slices.Concat(base.Form, names), Children: v, Base: base}
}

// A Grammar is what a set of schemas knows by name.
type Grammar struct {
	Elements map[xmlscan.Name]*Type // those that are checked wherever they stand
	Types    map[xmlscan.Name]*Type // those that xsi:type can name
}

// NewGrammar returns a Grammar that knows the elements of XML Signature.
func NewGrammar() *Grammar {
	g := &Grammar{map[xmlscan.Name]*Type{}, map[xmlscan.Name]*Type{}}
	for _, name := range signatureGlobals {
		g.Declare(signature.Types[name], signature.Namespace, name)
	}
	return g
}

// Declare gives some elements of a namespace a Type, wherever they stand.
func (g *Grammar) Declare(t *Type, namespace string, names ...string) {
	for _, name := range names {
		g.Elements[xmlscan.Name{Space: namespace, Local: name}] = t
	}
}

// Name lets xsi:type name a Type.
func (g *Grammar) Name(t *Type, namespace, name string) {
	g.Types[xmlscan.Name{Space: namespace, Local: name}] = t
}
