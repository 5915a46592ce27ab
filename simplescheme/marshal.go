package simplescheme

import (
	"bytes"
	"cmp"
	"errors"
	"io"
)

// MarshalJSON gives the field's value, without its name, as a JSON document
// would hold it.
func (f Field) MarshalJSON() ([]byte, error) {
	j := jsonEncoder{output: new(output)}
	j.value(&f, cmp.Or(f.Namespace, mappingNamespace), 0)
	return j.buf, j.err
}

// UnmarshalJSON sets the field's value from any JSON value, and leaves its name
// and namespace. The order of members and the spelling of numbers are kept.
func (f *Field) UnmarshalJSON(data []byte) error {
	v, err := parseLiteral(data)
	if err == nil {
		v.Namespace, v.Name = f.Namespace, f.Name
		interpret(&v, cmp.Or(f.Namespace, mappingNamespace))
		*f = v
	}
	return err
}

// MarshalJSON gives top-level fields as an object that gathers them by
// namespace, as an event in a JSON document does.
func (fs Fields) MarshalJSON() ([]byte, error) {
	j := jsonEncoder{output: new(output)}
	j.checkNamespaces(fs)
	j.put("{")
	j.extensions(fs, nil, 1)
	j.put("}")
	return j.buf, j.err
}

// UnmarshalJSON is the reverse of [Fields.MarshalJSON].
func (fs *Fields) UnmarshalJSON(data []byte) error {
	v, err := parseLiteral(data)
	if err == nil && v.Kind != Group && v.Kind != Null {
		err = errors.New("fields must be a JSON object")
	}
	if err == nil {
		*fs = scatter(v.Fields, nil)
	}
	return err
}

func parseLiteral(data []byte) (Field, error) {
	j := newJSONWalker(new(walker), bytes.NewReader(data))
	kind, value := j.next()
	f := j.literal("", kind, value)
	j.end()
	if j.err == io.EOF {
		return f, errors.New("there is no JSON value")
	}
	return f, j.err
}
