package tlc

import (
	"cmp"
	"encoding/hex"
	"slices"
	"strings"
	"sync"

	"github.com/imf-tev/imf-tev/imf/mxf"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/tlcbridge/internal/choice"
)

// unknownName stands for the name of a class or property that has only a key.
const unknownName = "Unknown"

// readableName is the attribute that shows bytes as the type that a file defines.
const readableName = "@text"

// clause8Name gives the name that clause 8 uses for a symbol of the register.
func clause8Name(symbol string) string {
	switch symbol {
	case "ComponentObjects":
		return "StructuralComponents"
	case "DescriptiveFrameworkObject":
		return "DMFramework"
	case "EssenceTrackNumber":
		return "TrackNumber"
	case "EventPosition":
		return "EventStartPosition"
	case "EventTrackEditRate":
		return "EventEditRate"
	case "EventTrackOrigin":
		return "EventOrigin"
	}
	return symbol
}

// ownProperties holds every property of the model's classes, by its name here.
var ownProperties = sync.OnceValue(func() map[string]*mxf.Property {
	symbols := []string{
		"TLCTrack", "TLCSequence", "TLCSegment", "TLCDerivedComponent", "TLCLabel",
		"TLCIncrement", "TLCTimeScale", "TLCTimeZone", "TLCCalendar",
		"TLCSchemeDefinition", "DescriptiveFrameworkDefinition", "ObjectConstraintDefinition",
	}
	for _, c := range itemClasses() {
		symbols = append(symbols, c.create(nil).Class())
	}
	properties := map[string]*mxf.Property{}
	for _, symbol := range symbols {
		for c := mxf.LookupClass(symbol); c != nil; c = c.Parent {
			for _, p := range c.Properties {
				properties[clause8Name(p.Symbol)] = p
			}
		}
	}
	return properties
})

// propertyOf returns the property that a name stands for in a class, or nil.
func propertyOf(c *mxf.Class, name string) *mxf.Property {
	if p := ownProperties()[name]; p != nil {
		return p
	}
	if p := c.Property(name); p != nil && !p.Extension {
		return p
	}
	return nil
}

// treeOfSets gathers packages, tracks and profiles under one root, as the text
// forms have them. The rest of the metadata is of no use here.
func (r *reader) treeOfSets(m *mxf.Metadata) (*Property, error) {
	root := &Property{Name: "DMS"}
	var definitions []Property
	sets := map[int]*mxf.Set{} // by index among the members
	for queue := choice.Tops(m); len(queue) > 0; queue = queue[1:] {
		s := queue[0]
		if !s.Is("Package") && !s.Is("Track") && !s.Is("DescriptiveSchemeDefinition") {
			for _, symbol := range []string{"ContentStorageObject", "Packages", "Dictionary", definitionsName} {
				queue = append(queue, s.Children(symbol)...)
			}
			for _, scheme := range s.Get("DescriptiveSchemes").Elements() {
				root.Members = append(root.Members, Property{Name: "DMScheme", Value: scheme.String()})
			}
			continue
		}
		var p Property
		if err := r.readSet(&p, s); err != nil {
			return nil, err
		}
		if s.Is("DescriptiveSchemeDefinition") {
			definitions = append(definitions, p)
		} else {
			sets[len(root.Members)] = s
			root.Members = append(root.Members, p)
		}
	}
	root.Members = append(root.Members, Property{Name: definitionsName, Members: definitions})
	for i, s := range sets {
		r.packageSets[&root.Members[i]] = s
	}
	var err error
	r.kxs, err = r.extensionSchemes(m)
	return root, err
}

// keyedProperty returns a Property whose namespace is a key, and whose name is the
// symbol that the file defines for that key, if any.
func keyedProperty(symbol string, key mxf.UL) Property {
	return Property{Namespace: mxf.Label(key).String(), Name: cmp.Or(symbol, unknownName)}
}

// readSegmentSet is readSet with an arena, as the tree of a segment is needed only
// until it is decoded.
func (r *reader) readSegmentSet(p *Property, s *mxf.Set) (err error) {
	withArena(func(a *arena) {
		r.arena = a
		err = r.readSet(p, s)
		r.arena = nil
		if p.segment == nil {
			*p = p.detached()
		}
	})
	return err
}

// classToRead returns the class of a set. A file's own kind of package, track,
// component or label is read as the registered class that it extends.
func classToRead(s *mxf.Set) *mxf.Class {
	class := s.Class
	if class.Extension && slices.ContainsFunc([]string{"Package", "Track", "Component", "TLCLabel"}, s.Is) {
		for class.Extension && class.Parent != nil {
			class = class.Parent
		}
	}
	return class
}

// readSet makes p the tree of a set. Trees are filled in place, as a Property is
// too large to return cheaply.
func (r *reader) readSet(p *Property, s *mxf.Set) error {
	if r.arena == nil && s.Is("TLCSegment") {
		return r.readSegmentSet(p, s)
	}
	class := classToRead(s)
	p.Name = class.Symbol
	if class.Symbol == "" || class.Extension {
		*p = keyedProperty(class.Symbol, class.Key)
	}
	p.place = s.Place()
	p.Members = r.arena.take(usualMembers)
	for property, v := range s.All() {
		switch property.Symbol {
		case "InstanceID", "LinkedGenerationID", "EssenceDescription": // meaningless outside this file
			continue
		case "ComponentObjects", "DescriptiveFrameworkObject", "TLCItems":
			if !v.Valid() && strings.HasPrefix(p.Name, "TLC") { // a lost set must not pass for a gap
				if err := r.reportOrFail(rule.TLCProperty, s.Require(property.Symbol)); err != nil {
					return err
				}
			}
		}
		if r.definitionsIn != nil {
			v = referByKey(r.definitionsIn, property, v)
		}
		m := p.addMember()
		if err := r.readProperty(m, class, property, v); err != nil {
			return err
		}
		m.place = p.place
	}
	if p.Name == "TLCSegment" && p.Namespace == "" {
		return r.decodeSegment(p)
	}
	return nil
}

// readProperty makes p the tree of a property. One that the dictionary lacks, or
// whose text would lose something, is named by its key and holds its bytes.
func (r *reader) readProperty(p *Property, class *mxf.Class, property *mxf.Property, v mxf.Value) error {
	p.Name = clause8Name(property.Symbol)
	byKey := property.Extension || propertyOf(class, p.Name) == nil
	switch {
	case !v.Type.HoldsSets() && (byKey || !survivesAsText(v)):
		*p = fromBytes(property, v)
		return nil
	case !v.Type.HoldsSets():
		r.readValue(p, v)
		return nil
	case byKey:
		*p = keyedProperty(property.Symbol, property.Key)
	case p.Name == "StructuralComponents" && class.Symbol == "TLCSequence":
		return r.readComponents(p, v.Sets())
	}
	p.Members = r.arena.take(len(v.Sets()))
	for _, s := range v.Sets() {
		m := p.addMember()
		if byKey && v.Type.Kind == mxf.KindArray { // no dictionary will say that it is a list
			m.Name = itemName
			m = m.addMember()
		}
		if err := r.readSet(m, s); err != nil {
			return err
		}
	}
	return nil
}

// readComponents gives p the components of a TLCSequence, with its segments in runs.
func (r *reader) readComponents(p *Property, components []*mxf.Set) error {
	for _, s := range components {
		if err := r.readSet(p.addMember(), s); err != nil {
			return err
		}
		p.Members = joinRun(p.Members, len(components))
	}
	return nil
}

func fromBytes(property *mxf.Property, v mxf.Value) Property {
	p := keyedProperty(property.Symbol, property.Key)
	p.Value = hex.EncodeToString(v.Bytes())
	if property.Extension && v.String() != p.Value {
		p.Members = []Property{{Name: readableName, Value: v.String()}}
	}
	return p
}

// survivesAsText reports whether a value's text gives its bytes back.
func survivesAsText(v mxf.Value) bool {
	if !v.Valid() {
		return false
	}
	if v.Type.Kind != mxf.KindIndirect {
		return true
	}
	again, err := v.Type.Convert(mxf.Text(v.String()))
	return err == nil && slices.Equal(again.Bytes(), v.Bytes())
}

// readValue gives p, which has its name, a value that holds no sets.
func (r *reader) readValue(p *Property, v mxf.Value) {
	if p.Name == "ComponentDataDefinition" || p.Name == "DescriptiveMetadataScheme" {
		label, _ := v.Label()
		p.Value = wellKnownName(label)
		if p.Value != "" {
			return
		}
	}
	if v.Type.Kind != mxf.KindArray && v.Type.Kind != mxf.KindRecord {
		p.Value = v.String()
		return
	}
	elements := v.Elements()
	p.Members = r.arena.take(len(elements))
	for i, element := range elements {
		m := p.addMember()
		m.Name = itemName
		if v.Type.Kind == mxf.KindRecord {
			m.Name = v.Type.Members[i].Name
		}
		r.readValue(m, element)
	}
}

// wellKnownName returns the name of a label that nearly every segment has, or "".
func wellKnownName(label mxf.UL) string {
	if label.Matches(descriptiveLabel()) {
		return descriptiveName
	}
	n := int(label[profileByte])
	if n >= 1 && n <= len(Profiles()) && label.Matches(profileLabel(n)) {
		return Profiles()[n-1]
	}
	return ""
}
