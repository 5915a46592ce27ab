package tlc

import (
	"cmp"

	"github.com/imf-tev/imf-tev/simplescheme"
)

// The names that the scheme adds to those of the properties.
const (
	classField      = "class"
	namespaceField  = "namespace"
	extensionsField = "extensions"
	nameField       = "name"
	valueField      = "value"
	membersField    = "members"
)

// MarshalFields returns the properties of o as the scheme of
// docs/scheme-tlc.md writes them. It leaves out the segments of a Track, and
// the times and derivations of a Segment.
func MarshalFields(o Object) (fields simplescheme.Fields) {
	withArena(func(a *arena) {
		tree := a.encode("", withSequenceAndProfiles(o))
		fields = appendFields(nil, tree.Members)
	})
	return fields
}

// UnmarshalFields is the reverse of [MarshalFields]. Given the fields of a TLC
// event and a [Segment], it gives a Go program that event's items. It passes
// over fields whose names begin in lower case, which no property's does.
func UnmarshalFields(fields simplescheme.Fields, o Object) (err error) {
	withArena(func(a *arena) {
		tree := a.lend(Property{Name: "the set", Members: a.propertiesOf(fields)})
		err = decode(tree, withSequenceAndProfiles(o))
	})
	return err
}

// fullTrack is a track with what its sequence and its file say of it.
type fullTrack struct{ *Track }

// withSequenceAndProfiles returns o, or for a track one that binds those further properties too.
func withSequenceAndProfiles(o Object) Object {
	if t, ok := o.(*Track); ok {
		return fullTrack{t}
	}
	return o
}

func (t fullTrack) bind(b *binder) {
	t.Track.bind(b)
	var s *sequenceHead
	if t.Duration != nil || len(t.SequenceExtra) > 0 {
		s = &sequenceHead{t.Duration, t.SequenceExtra}
	}
	child(b, "TLCSequence", "TLCSequence", &s)
	if b.decoding() && s != nil {
		t.Duration, t.SequenceExtra = s.duration, s.extra
	}
	unlessEmpty(b, "DescriptiveSchemes", &t.Schemes, arrayOf(schemeValue))
	unlessEmpty(b, definitionsName, &t.Definitions, setsOf[SchemeDefinition]("TLCSchemeDefinition"))
}

func textField(name, value string) simplescheme.Field {
	return simplescheme.Field{Name: name, Value: value}
}

func appendFields(fields simplescheme.Fields, properties []Property) simplescheme.Fields {
	if fields == nil {
		fields = make(simplescheme.Fields, 0, len(properties))
	}
	for i := range properties {
		if properties[i].shape == unmodelled { // Extra comes last
			return append(fields, extensionList(extensionsField, properties[i:]))
		}
		fields = append(fields, fieldOf(&properties[i]))
	}
	return fields
}

func fieldOf(p *Property) simplescheme.Field {
	f := simplescheme.Field{Name: p.Name, Kind: simplescheme.Group}
	switch p.shape {
	case record:
		f.Fields = appendFields(nil, p.Members)
	case reference:
		f.Fields = appendFields(nil, p.Members[0].Members)
	case array, references:
		f.Kind = simplescheme.List
		f.Fields = appendFields(nil, p.Members)
	case set:
		f.Name = itemName
		f.Fields = append(make(simplescheme.Fields, 0, len(p.Members)+1), textField(classField, p.Name))
		if p.Namespace != "" {
			f.Fields = append(f.Fields, textField(namespaceField, p.Namespace))
		}
		f.Fields = appendFields(f.Fields, p.Members)
	default:
		return textField(p.Name, p.Value)
	}
	return f
}

// extensionList holds names as values, since they may repeat or be no XML names.
func extensionList(name string, properties []Property) simplescheme.Field {
	list := simplescheme.Field{Name: name, Kind: simplescheme.List}
	for _, p := range properties {
		fields := simplescheme.Fields{textField(nameField, p.Name)}
		if p.Namespace != "" {
			fields = append(fields, textField(namespaceField, p.Namespace))
		}
		if p.Value != "" {
			fields = append(fields, textField(valueField, p.Value))
		}
		if len(p.Members) > 0 {
			fields = append(fields, extensionList(membersField, p.Members))
		}
		list.Fields = append(list.Fields, simplescheme.Field{Name: itemName, Kind: simplescheme.Group, Fields: fields})
	}
	return list
}

func (a *arena) propertiesOf(fields simplescheme.Fields) []Property {
	properties := a.take(len(fields))
	for i := range fields {
		f := &fields[i]
		isProperty := f.Name != "" && f.Name[0] < 'a' // the scheme's own names begin in lower case
		switch {
		case f.Name == extensionsField:
			properties = append(properties, extensionsOf(f.Fields)...)
		case f.Name == itemName || isProperty:
			p := Property{Name: f.Name, Value: f.Value, shape: set}
			if len(f.Fields) > 0 {
				p.Members = a.propertiesOf(f.Fields)
			}
			if f.Name == itemName && len(f.Fields) > 0 {
				p.Name = cmp.Or(f.Fields.Get(classField).Value, unknownName)
				p.Namespace = f.Fields.Get(namespaceField).Value
			}
			properties = append(properties, p)
		}
	}
	return properties
}

func extensionsOf(items simplescheme.Fields) (properties []Property) {
	for _, item := range items {
		properties = append(properties, Property{
			Namespace: item.Fields.Get(namespaceField).Value,
			Name:      cmp.Or(item.Fields.Get(nameField).Value, unknownName),
			Value:     item.Fields.Get(valueField).Value,
			Members:   extensionsOf(item.Fields.Get(membersField).Fields),
		})
	}
	return properties
}
