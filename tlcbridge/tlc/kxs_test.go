package tlc

import (
	"strings"
	"testing"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imf/klv"
	"github.com/imf-tev/imf-tev/imf/mxf"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/testkit"
)

// lensStream has a property whose type is an enumeration that only its file defines.
func lensStream() imf.Source {
	property := klv.MustParseUL("060e2b34.01010101.0e7f0101.02000000")
	enumeration := klv.MustParseUL("060e2b34.01040101.0e7f0101.03000000")
	define := func(class, name string, key mxf.UL) *mxf.Set {
		return mxf.NewSet(class).Put("MetaDefinitionIdentification", mxf.Label(key)).
			Put("MetaDefinitionName", mxf.Text(name))
	}
	instance := imf.ID{0xaa, 1}
	lens := define("PropertyDefinition", "Lens", property).Put("PropertyType", mxf.Label(mxf.UL(instance)))
	kind := define("TypeDefinitionEnumeration", "LensKind", enumeration).Put("InstanceID", mxf.UUID(instance)).
		Put("ElementType", mxf.Label(klv.MustParseUL("060e2b34.01040101.01010100.00000000"))).
		Put("ElementNames", mxf.List(mxf.Text("Prime"), mxf.Text("Zoom"))).
		Put("ElementValues", mxf.List(mxf.Int(1), mxf.Int(2)))
	scheme := mxf.NewSet("ExtensionScheme").Put("ExtensionSchemeID", mxf.UUID(imf.ID{8: 0x80})).
		Put("SymbolSpaceURI", mxf.Text("urn:example:lens")).Put("MetaDefinitions", mxf.Refs(lens, kind))
	track := labelTrackSet(segmentXML(0, 5, timecodeXML(0)))
	track.Child("TrackSegment").Child("ComponentObjects").PutProperty(mxf.PropertyByKey(property), mxf.Bytes([]byte{2}))
	return stream(track, scheme)
}

func lensTracks(withDefinitions bool) []*Track {
	tracks := testkit.Must(Read(lensStream(), KLV, Options{}, imf.Env{}))
	if !withDefinitions {
		tracks[0].Extra = nil
	}
	return tracks
}

func TestDefinitionsAreWrittenBack(t *testing.T) {
	for _, via := range allForms {
		tracks := through(lensTracks(true), via)
		tracks = append(tracks, tracks[0]) // as overlapping events give
		for _, form := range []Form{RegXML, KLV, MXF} {
			env, found := testkit.Env("")
			src := written(tracks, form, env)
			m := testkit.Must(mxf.LoadMetadata(src, env))
			schemes := m.Roots[0].Children("RootExtensions")
			if len(schemes) != 1 || schemes[0].Get("SymbolSpaceURI").String() != "urn:example:lens" || len(*found) > 0 {
				t.Fatalf("%s to %s: %d schemes; %v", via, form, len(schemes), *found)
			}
			if form == RegXML {
				continue
			}
			if m.Sets[0] != m.Preface {
				t.Errorf("%s starts with a %s", form, m.Sets[0].Class)
			}
			lens := testkit.Must(Read(src, form, Options{}, imf.Env{}))[0].Segments[0].Extra[0]
			if lens.Name != "Lens" || lens.get(readableName).Value != "Zoom" {
				t.Errorf("%s to %s: %+v", via, form, lens)
			}
		}
	}
}

// The steps of a command share the metadata of a file.
func TestReadingLeavesMetadataUnchanged(t *testing.T) {
	m := testkit.Must(mxf.ReadMetadata(lensStream(), imf.Env{}))
	before := textOf(stream(m.Roots...))
	testkit.Must(FromMetadata(m, Options{}, imf.Env{}))
	if textOf(stream(m.Roots...)) != before {
		t.Error("the sets encode differently after they were read")
	}
}

func TestNamesWithoutDefinitionsAreReported(t *testing.T) {
	env, found := testkit.Env("")
	src := written(lensTracks(false), KLV, env)
	if !found.Has(rule.TLCDropped) ||
		strings.Contains(everything(testkit.Must(Read(src, KLV, Options{}, imf.Env{}))), "Lens") {
		t.Errorf("got %v", *found)
	}
}
