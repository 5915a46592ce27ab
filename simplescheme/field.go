package simplescheme

// A Kind says what a [Field] holds.
type Kind uint8

// The kinds of fields.
const (
	Text   Kind = iota // Value is text: an XML element without children, a JSON string
	Group              // Fields are named members: child elements, a JSON object
	List               // Fields are items, each named "item": a JSON array
	Number             // Value is a JSON number, as written
	Bool               // Value is "true" or "false"
	Null               // JSON's null
)

// NoNamespace is the Namespace of a nested [Field] whose XML element is in no
// namespace at all.
const NoNamespace = "##local"

// A Field is one extension value of a document, object or event, in a form
// that is neither XML nor JSON and can be written as either. See
// docs/simple-scheme.md for the mapping.
type Field struct {
	// Namespace is the XML namespace, and the key under which a JSON document
	// gathers the field. In a nested field, empty means that of the parent; at
	// the top level, a JSON member that stands directly beside the properties.
	Namespace string

	// Name may be any text. A run of text in mixed XML content is named "#text".
	Name string

	Kind   Kind
	Value  string
	Fields Fields
	Attrs  []Attr
}

// An Attr is an XML attribute of a [Field].
type Attr struct {
	Namespace, Name, Value string
}

// Fields is a list of fields in document order. Names may repeat. Treat the
// Fields of an event you were given as read-only: they may be shared.
type Fields []Field

// Get returns the first field of a name, or the zero Field.
func (fs Fields) Get(name string) Field {
	for i := range fs {
		if fs[i].Name == name {
			return fs[i]
		}
	}
	return Field{}
}

// In returns the fields of one namespace.
func (fs Fields) In(namespace string) Fields {
	var in Fields
	for _, f := range fs {
		if f.Namespace == namespace {
			in = append(in, f)
		}
	}
	return in
}
