package tlc

import (
	"slices"
	"strings"

	"github.com/imf-tev/imf-tev/imf/klv"
	"github.com/imf-tev/imf-tev/imf/mxf"
	"github.com/imf-tev/imf-tev/internal/rule"
)

// The profiles that ST 2134 has labels for (Table 66). It defines the first only.
const (
	BasicTimecodeProfile = "TLCBasicTimecodeProfile"
	AnnotatedProfile     = "TLCBasicTimecodeAnnotatedProfile"
	PTPProfile           = "TLC_PTPProfile"
)

// Profiles returns the names of the registered profiles.
func Profiles() []string { return []string{BasicTimecodeProfile, AnnotatedProfile, PTPProfile} }

const (
	profileByte   = 13 // the byte of a label that holds the number of its profile
	generalScheme = 0  // the number of the node above all DMS-TLC schemes
)

// profileLabel returns the label of a profile by its number from 1.
func profileLabel(n int) mxf.UL {
	return mxf.UL{0x06, 0x0e, 0x2b, 0x34, 0x04, 0x01, 0x01, 0x0d, 0x0d, 0x01, 0x04, 0x01, 0x06, byte(n)}
}

// schemeName gives a registered profile its name, however it was written.
func schemeName(s string) string {
	var label mxf.UL
	var isLabel bool
	if strings.Contains(s, ".") {
		label, isLabel = withOK(klv.ParseUL)(s)
	}
	for i, name := range Profiles() {
		hasItsLabel := isLabel && label.Matches(profileLabel(i+1))
		if hasItsLabel || strings.EqualFold(s, name) {
			return name
		}
	}
	if isLabel {
		return label.String()
	}
	return s
}

// schemeLabel is the reverse of schemeName. A name of one's own has no label.
func schemeLabel(name string) (mxf.UL, bool) {
	if i := slices.Index(Profiles(), name); i >= 0 {
		return profileLabel(i + 1), true
	}
	return parseAUID(name)
}

// A SchemeDefinition is a TLCSchemeDefinition (6.2, 6.5): a profile.
type SchemeDefinition struct {
	ID             string // as [Segment.Scheme] gives it
	Name           string
	Description    string
	ApplicationURI string
	Frameworks     []FrameworkDefinition
	Extra          []Property
}

func bindDefinition(b *binder, id, name, description *string, extra *[]Property) {
	required(b, "DefinitionObjectIdentification", id, schemeValue)
	required(b, "DefinitionObjectName", name, textValue)
	unlessZero(b, "DefinitionObjectDescription", description, textValue)
	b.extra = extra
}

func (d *SchemeDefinition) bind(b *binder) {
	bindDefinition(b, &d.ID, &d.Name, &d.Description, &d.Extra)
	unlessZero(b, "DescriptiveApplicationURI", &d.ApplicationURI, textValue)
	frameworks := setsOf[FrameworkDefinition]("DescriptiveFrameworkDefinition")
	required(b, "DescriptiveFrameworkDefinitions", &d.Frameworks, frameworks)
}

// A FrameworkDefinition is a DescriptiveFrameworkDefinition (6.3): one kind of
// label that a profile allows.
type FrameworkDefinition struct {
	ID, Name, Description string
	TrackClass            mxf.UL
	Class                 mxf.UL
	Required              bool
	MaxOccurs             *uint32 // in one segment
	Objects               []ObjectConstraint
	Extra                 []Property
}

func (d *FrameworkDefinition) bind(b *binder) {
	bindDefinition(b, &d.ID, &d.Name, &d.Description, &d.Extra)
	required(b, "TrackAllowedClass", &d.TrackClass, labelValue)
	required(b, "FrameworkAllowedClass", &d.Class, labelValue)
	required(b, "FrameworkIsRequired", &d.Required, boolValue)
	optional(b, "FrameworkMaxOccurs", &d.MaxOccurs, uint32Value)
	unlessEmpty(b, "ObjectConstraints", &d.Objects, setsOf[ObjectConstraint]("ObjectConstraintDefinition"))
}

// An ObjectConstraint is an ObjectConstraintDefinition (6.4): a class of item
// that a label may hold, with its subclasses.
type ObjectConstraint struct {
	ID, Name, Description string
	Class                 mxf.UL
	Required              bool
	MaxOccurs             *uint32
	Extra                 []Property
}

func (c *ObjectConstraint) bind(b *binder) {
	bindDefinition(b, &c.ID, &c.Name, &c.Description, &c.Extra)
	required(b, "ObjectAllowedClass", &c.Class, labelValue)
	required(b, "ObjectIsRequired", &c.Required, boolValue)
	optional(b, "ObjectMaxOccurs", &c.MaxOccurs, uint32Value)
}

// basicTimecodeDefinition is Tables 175 to 177.
func basicTimecodeDefinition() *SchemeDefinition {
	one := new(uint32(1))
	timecode := ObjectConstraint{Class: mxf.LookupClass("TLCBasicTimecode").Key, Required: true, MaxOccurs: one}
	label := FrameworkDefinition{
		TrackClass: mxf.LookupClass("TLCTrack").Key,
		Class:      mxf.LookupClass("TLCLabel").Key,
		Required:   true,
		MaxOccurs:  one,
		Objects:    []ObjectConstraint{timecode},
	}
	return &SchemeDefinition{
		ID:         BasicTimecodeProfile,
		Name:       BasicTimecodeProfile,
		Frameworks: []FrameworkDefinition{label},
	}
}

const definitionsName = "DescriptiveSchemeDefinitions"

// maxProfiles bounds what every track of a file carries. ST 2134 has three.
const maxProfiles = 64

// addProfiles gives the tracks the profiles that their file declares and defines.
func (r *reader) addProfiles(root *Property, tracks []*Track) error {
	var schemes []string
	var definitions []SchemeDefinition
	for i := range root.Members {
		m := &root.Members[i]
		switch m.Name {
		case "DMScheme", "DescriptiveSchemes":
			// The names may be in a list, or be the element's own text.
			for _, s := range append(slices.Clip(m.Members), *m) {
				if name := schemeName(strings.TrimSpace(s.Value)); name != "" {
					schemes = append(schemes, name)
				}
			}
		case definitionsName:
			more, err := setsOf[SchemeDefinition]("").parse(m)
			if err := r.reportOrFail(rule.TLCProperty, err); err != nil {
				return err
			}
			definitions = append(definitions, more...)
		}
	}
	schemes = tlcSchemes(distinct(schemes), definitions, tracks)
	if len(schemes) > maxProfiles || len(definitions) > maxProfiles {
		return root.place.Failf("the file declares or defines more than the limit of %d profiles", maxProfiles).
			Advise("remove those it does not use")
	}
	for _, t := range tracks {
		t.Schemes = slices.Clip(schemes)
		t.Definitions = slices.Clip(definitions)
	}
	return nil
}

// tlcSchemes returns the schemes that belong to TLC. A Preface also lists those of
// other tracks, such as DMS-1.
func tlcSchemes(schemes []string, definitions []SchemeDefinition, tracks []*Track) []string {
	used := map[string]bool{}
	for _, d := range definitions {
		used[d.ID] = true
	}
	for _, t := range tracks {
		for i := range t.Segments {
			used[t.Segments[i].Scheme] = true
		}
	}
	var kept []string
	for _, scheme := range schemes {
		label, hasLabel := schemeLabel(scheme)
		if !hasLabel || used[scheme] || isProfileLabel(label) {
			kept = append(kept, scheme)
		}
	}
	return kept
}

// isProfileLabel reports whether a label stands below the node of all DMS-TLC schemes.
func isProfileLabel(label mxf.UL) bool {
	node := label
	clear(node[profileByte:])
	return label != node && node.Matches(profileLabel(generalScheme))
}

// distinct removes repeats from a list, in place.
func distinct(list []string) []string {
	seen := map[string]bool{}
	return slices.DeleteFunc(list, func(s string) bool {
		repeated := seen[s]
		seen[s] = true
		return repeated
	})
}

func declaredSchemes(tracks []*Track) (schemes []string) {
	for _, t := range tracks {
		schemes = append(schemes, t.Schemes...)
	}
	return distinct(schemes)
}

// definitionsOf returns the property that holds the tracks' definitions, or none.
func definitionsOf(tracks []*Track) []Property {
	var all []SchemeDefinition
	seen := map[string]bool{}
	for _, t := range tracks {
		for _, d := range t.Definitions {
			if !seen[d.ID] {
				seen[d.ID] = true
				all = append(all, d)
			}
		}
	}
	if len(all) == 0 {
		return nil
	}
	p := setsOf[SchemeDefinition]("TLCSchemeDefinition").format(nil, all)
	p.Name = definitionsName
	return []Property{p}
}
