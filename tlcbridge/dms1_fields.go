package tlcbridge

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"hash"
	"strconv"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imf/mxf"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/simplescheme"
	"github.com/imf-tev/imf-tev/tlcbridge/dms1"
)

// maxDMS1Repeated bounds the bytes of a language, thesaurus or track name, each
// of which is written out again for every set that has it.
const maxDMS1Repeated = 1024

// A dms1Converter turns sets into fields. A global reference becomes the id of
// an object and is never expanded, so references can neither loop nor multiply.
type dms1Converter struct {
	*dms1.Description
	counts   map[dms1.Kind]int
	eventIDs map[*mxf.Set]string // the latest of each set
	groups   map[*mxf.Set]simplescheme.Fields

	objectIDs map[*mxf.Set]string
	byContent map[[sha256.Size]byte]string
	versions  map[imf.ID]int // how many objects have a UID
	pending   []*mxf.Set     // objects whose fields are still to be made

	unresolved rule.Counted[imf.Place]
	err        error
}

func newDMS1Converter(d *dms1.Description) *dms1Converter {
	return &dms1Converter{
		Description: d,
		counts:      map[dms1.Kind]int{},
		eventIDs:    map[*mxf.Set]string{},
		groups:      map[*mxf.Set]simplescheme.Fields{},
		objectIDs:   map[*mxf.Set]string{},
		byContent:   map[[sha256.Size]byte]string{},
		versions:    map[imf.ID]int{},
	}
}

// isOmittedDMS1 reports whether a property gets no field. It concerns only the file,
// or it becomes an event's counts, further events, or a language or thesaurus.
func isOmittedDMS1(symbol string) bool {
	switch symbol {
	case "InstanceID", "LinkedGenerationID", "ComponentDataDefinition", "DescriptiveFrameworkObject",
		"EventPosition", "ComponentLength", "ShotStartPosition", "ShotDuration", "KeypointPosition",
		"ClipShotObjects", "SceneShotObjects", "KeyPointObjects",
		"FrameworkExtendedTextLanguageCode", "ExtendedTextLanguageCode", "FrameworkThesaurusName", "ThesaurusName":
		return true
	}
	return false
}

// topField returns a set as a field of an event or object.
func (c *dms1Converter) topField(name string, s *mxf.Set) simplescheme.Field {
	if c.groups[s] == nil {
		c.groups[s] = c.group(s)
	}
	return simplescheme.Field{Namespace: DMS1URI, Name: name, Kind: simplescheme.Group, Fields: c.groups[s]}
}

func (c *dms1Converter) group(s *mxf.Set) simplescheme.Fields {
	fields := simplescheme.Fields{{Name: "class", Value: s.Class.String()}}
	inherited := [...]simplescheme.Field{
		{Name: "language", Value: c.Language(s)},
		{Name: "thesaurus", Value: c.Thesaurus(s)},
	}
	for _, f := range inherited {
		if c.limitRepeated(s, f.Value) != "" {
			fields = append(fields, f)
		}
	}
	extensions := simplescheme.Field{Name: "extensions", Kind: simplescheme.List}
	for p, v := range s.All() {
		if isOmittedDMS1(p.Symbol) && !p.Extension {
			continue
		}
		f, ok := c.field(s, "value", v)
		switch {
		case p.Symbol == "" || p.Extension:
			extensions.Fields = append(extensions.Fields, dms1Extension(p, f, ok))
		case ok:
			f.Name = p.Symbol
			fields = append(fields, f)
		}
	}
	if extensions.Fields != nil {
		fields = append(fields, extensions)
	}
	return fields
}

func dms1Extension(p *mxf.Property, value simplescheme.Field, hasValue bool) simplescheme.Field {
	parts := simplescheme.Fields{{Name: "key", Value: p.Key.String()}}
	if p.Symbol != "" {
		parts = append(parts, simplescheme.Field{Name: "symbol", Value: p.Symbol})
	}
	if hasValue {
		parts = append(parts, value)
	}
	return simplescheme.Field{Name: "item", Kind: simplescheme.Group, Fields: parts}
}

// field converts a value of the set s. It reports false for an empty list.
func (c *dms1Converter) field(s *mxf.Set, name string, v mxf.Value) (simplescheme.Field, bool) {
	f := simplescheme.Field{Name: name}
	t := v.Type
	switch {
	case t.Kind == mxf.KindStrong && len(v.Sets()) == 1:
		if child := v.Sets()[0]; child.Is("Contact") {
			f.Value = c.objectID(child)
		} else {
			f.Kind = simplescheme.Group
			f.Fields = c.group(child)
		}
	case t.Kind == mxf.KindArray && t.Elem.Size == 1 && t.Size > 0: // an address or a coordinate
		f.Value = fmt.Sprintf("%x", v.Bytes())
	case t.Kind == mxf.KindArray && (v.Valid() || len(v.Sets()) > 0):
		f.Kind = simplescheme.List
		for _, e := range v.Elements() {
			if item, ok := c.field(s, "item", e); ok {
				f.Fields = append(f.Fields, item)
			}
		}
		return f, f.Fields != nil
	case t.Kind == mxf.KindWeak && v.Valid():
		f.Value = c.reference(s, v)
	default:
		f.Value = v.String()
	}
	return f, true
}

func (c *dms1Converter) reference(from *mxf.Set, v mxf.Value) string {
	id, _ := v.UUID()
	if target := c.Resolve(from, id); target != nil {
		return c.objectID(target)
	}
	switch v.Type.Symbol {
	case "ParticipantGlobalReference", "OrganizationGlobalReference", "LocationGlobalReference":
		c.unresolved.Add(from.Place())
	}
	return v.String()
}

// limitRepeated returns text, and records an error if that is past [maxDMS1Repeated].
func (c *dms1Converter) limitRepeated(s *mxf.Set, text string) string {
	if len(text) > maxDMS1Repeated && c.err == nil {
		c.err = s.Place().
			Failf("the language, thesaurus or track name %.20q... is past the limit of %d bytes",
				text, maxDMS1Repeated).
			Advise("correct the file")
	}
	return text
}

// objectID makes an object of a contact or participant. Exact copies share one;
// other sets with the same UID, such as translations, are numbered.
func (c *dms1Converter) objectID(s *mxf.Set) string {
	if id, ok := c.objectIDs[s]; ok {
		return id
	}
	uid := cmp.Or(dms1.UID(s), s.ID())
	h := sha256.New()
	h.Write(uid[:])
	c.digest(h, s)
	content := [sha256.Size]byte(h.Sum(nil))
	id, ok := c.byContent[content]
	if !ok {
		id = uid.String()
		c.versions[uid]++
		if c.versions[uid] > 1 {
			id += "#" + strconv.Itoa(c.versions[uid])
		}
		c.byContent[content] = id
		c.pending = append(c.pending, s)
	}
	c.objectIDs[s] = id
	return id
}

// digest hashes the content of a set, so that exact copies can be recognised.
func (c *dms1Converter) digest(h hash.Hash, s *mxf.Set) {
	fmt.Fprintf(h, "(%x%.*q%.*q", s.Class.Key[:], maxDMS1Repeated, c.Language(s), maxDMS1Repeated, c.Thesaurus(s))
	for p, v := range s.All() {
		if isOmittedDMS1(p.Symbol) {
			continue
		}
		h.Write(p.Key[:])
		if !v.Type.HoldsSets() {
			fmt.Fprintf(h, "%q", v.Bytes())
		}
		for _, child := range v.Sets() {
			c.digest(h, child)
		}
	}
	fmt.Fprint(h, ")")
}

// objects returns those that events lead to, directly or through each other.
func (c *dms1Converter) objects() []simplescheme.Object {
	var objects []simplescheme.Object
	for i := 0; i < len(c.pending); i++ { // making the fields of one may add others
		s := c.pending[i]
		fields := append(c.heading(s, contactKind(s)), c.topField("set", s))
		objects = append(objects, simplescheme.Object{ID: c.objectIDs[s], Fields: fields})
	}
	return objects
}

func contactKind(s *mxf.Set) string {
	switch {
	case s.Is("Person"):
		return "person"
	case s.Is("Organization"):
		return "organisation"
	case s.Is("Location"):
		return "location"
	case s.Is("Participant"):
		return "participant"
	}
	return "contact"
}
