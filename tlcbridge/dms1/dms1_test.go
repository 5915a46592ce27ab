package dms1_test

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imf/klv"
	"github.com/imf-tev/imf-tev/imf/mxf"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/testkit"
	"github.com/imf-tev/imf-tev/simplescheme"
	"github.com/imf-tev/imf-tev/tlcbridge"
	"github.com/imf-tev/imf-tev/tlcbridge/dms1"
	"github.com/imf-tev/imf-tev/tlcbridge/internal/schemetest"
)

// The values are those of the corpus's README.
func TestCorpus(t *testing.T) {
	data, err := os.ReadFile(testkit.Corpus(t, "dms1", "scenes.mxf"))
	testkit.NoError(t, err)
	for _, form := range []simplescheme.Form{simplescheme.XML, simplescheme.JSON} {
		env, found := testkit.Env("")
		doc := schemetest.Through(t, mustConvert(t, data, "", env), form)
		got := outline(t, doc)
		if got != "30000/1001 | 0..240 Harbour at dawn | 200..200 Bell | 300..600 Café interior" {
			t.Fatalf("got %s", got)
		}
		for i, want := range []string{
			"1|en-GB|Boats leave in fog.|Narrator|Example", "2|en-GB|A bell rings once.|Narrator|Muster",
			"3|en-GB|Two people argue <quietly> & leave.|Narrator|Modèle",
		} {
			s := schemetest.Events(t, doc)[i].Fields.Get("set").Fields
			got := strings.Join([]string{at(s, "SceneNumber"), at(s, "TitlesObjects/language"),
				at(s, "AnnotationObjects/AnnotationSynopsis"),
				at(s, "ParticipantObjects/RoleName"),
				at(object(doc, at(s, "ParticipantObjects/Persons")), "set/FamilyName")}, "|")
			if got != want {
				t.Errorf("got %s, want %s", got, want)
			}
		}
		if len(doc.Objects) != 3 || !slices.Equal(found.Codes(), []string{rule.DMS1Package.Code}) {
			t.Errorf("%d objects, and the notes %v", len(doc.Objects), *found)
		}
	}
}

func TestOtherFilesHaveNone(t *testing.T) {
	for _, path := range testkit.Glob(t, "tlc/*.mxf") {
		if _, err := dms1.Read(testkit.Source(t, path), dms1.Options{}, imf.Env{}); !errors.Is(err, dms1.ErrNoTracks) {
			t.Errorf("%s: %v", path, err)
		}
	}
}

func TestTimes(t *testing.T) {
	picture := func(parts ...*mxf.Set) *mxf.Set { return timeline("25/1", 0, parts...) }
	shot := func(name string, properties ...any) *mxf.Set {
		return set("Shot", append(properties, "ShotDescription", name)...)
	}
	source := func() *mxf.Set {
		return pack("Source", 2,
			events("25/1", 0, scene("a", 0, 100), scene("bell", 100, 0), scene("b", 100, 100), scene("c", 500, 10)))
	}
	for name, c := range map[string]struct {
		packages []*mxf.Set
		choice   string
		want     string
		note     *rule.Rule
	}{
		"static": {sets(pack("Material", 1, static(segment(titled("Production", "film"))),
			picture(clip("SourceClip", 9, 0, 50)))), "", "25/1 | .. film", nil},
		"timeline": {sets(pack("Material", 1, timeline("24/1", 10, segment(titled("Clip", "a"), "ComponentLength", 30),
			set("Filler", "ComponentLength", 5),
			segment(titled("Clip", "b"), "ComponentLength", 20), segment(titled("Clip", "c"), "ComponentLength", -1)))),
			"", "24/1 | -10..20 a | 25..45 b | 45.. c", nil},
		"event": {sets(pack("Material", 1, events("25/1", 100, scene("a", 150, 50),
			segment(titled("Scene", "b"), "EventPosition", 110)))), "", "25/1 | 50..100 a | 10..10 b", nil},
		"two rates": {sets(pack("Material", 1, events("25/1", 0, scene("a", 25, 1)),
			events("24/1", 0, scene("b", 24, 1)))), "", "600/1 | 600..624 a | 600..625 b", nil},
		"shots": {sets(pack("Material", 1, events("25/1", 0, scene("a", 100, 100, "SceneShotObjects", sets(
			shot("wide", "ShotStartPosition", 110, "ShotDuration", 20, "KeyPointObjects",
				sets(set("Keypoint", "KeypointValue", "door", "KeypointPosition", 115),
					set("Keypoint", "KeypointKind", "still"))),
			shot("close", "ShotStartPosition", 130), shot("whole")))))), "",
			"25/1 | 100..200 a | 110..130 wide | 115..115 door | 110..110 still | 130..200 close | 100..200 whole",
			nil},
		"shot on a static track": {sets(pack("Material", 1, picture(clip("SourceClip", 9, 0, 50)), timeline("50/1", 0),
			static(segment(titled("Clip", "a", "ClipShotObjects", sets(
				shot("one", "ShotStartPosition", 10, "ShotDuration", 5),
				shot("two", "ShotStartPosition", 10, "ShotDuration", 4, "ShotTrackIDs", mxf.List(mxf.Int(2))))))))), "",
			"25/1 | .. a | 10..15 one | 5..7 two", nil},
		"shot outside": {sets(pack("Material", 1, events("25/1", 0,
			scene("a", 100, 50, "SceneShotObjects", shot("early", "ShotStartPosition", 0, "ShotDuration", 5))))), "",
			"25/1 | 100..150 a | 0..5 early", rule.DMS1Outside},
		"DM source clips": {sets(pack("Material", 1,
			timeline("25/1", 0, clip("DescriptiveClip", 2, 90, 20), clip("DescriptiveClip", 2, 50, 50))), source()), "",
			"25/1 | 0..10 a | 10..10 bell | 10..20 b | 20..70 a", rule.DMS1LeftOut},
		"clip out of the file": {sets(pack("Material", 1, timeline("25/1", 0, clip("DescriptiveClip", 7, 0, 20),
			scene("a", 0, 5)))), "", "25/1 | 20..25 a", rule.DMS1Unresolved},
		"through the essence": {sets(pack("Material", 1,
			picture(clip("SourceClip", 2, 500, 10), clip("SourceClip", 2, 50, 100))), source()), "",
			"25/1 | 0..10 c | 10..60 a | 60..60 bell | 60..110 b", nil},
		"material first": {sets(source(), pack("Material", 1, picture(clip("SourceClip", 2, 500, 10)),
			events("25/1", 0, scene("own", 1, 2)))), "", "25/1 | 1..3 own", rule.DMS1LeftOut},
		"source chosen": {sets(source(), pack("Material", 1, picture(clip("SourceClip", 2, 495, 10)),
			events("25/1", 0, scene("own", 1, 2)))), "source", "25/1 | 5..10 c", rule.DMS1LeftOut},
		"all": {sets(source(), pack("Material", 1, picture(clip("SourceClip", 2, 495, 10)),
			events("25/1", 0, scene("own", 1, 2)))), "all", "25/1 | 1..3 own | 5..10 c", rule.DMS1LeftOut},
		"not played": {sets(pack("Material", 1), source()), "",
			"25/1 | 0..100 a | 100..100 bell | 100..200 b | 500..510 c", nil},
	} {
		env, found := testkit.Env("")
		if got := outline(t, mustConvert(t, file(t, c.packages...), c.choice, env)); got != c.want {
			t.Errorf("%s: got %s", name, got)
		}
		if !found.Has(rule.DMS1Package) || c.note == nil && len(*found) != 1 ||
			c.note != nil && (len(*found) != 2 || !found.Has(c.note)) {
			t.Errorf("%s: the notes are %v", name, *found)
		}
	}
}

func TestRate(t *testing.T) {
	data := file(t, pack("Material", 1, static(segment(titled("Production", "film")))))
	if _, err := convert(data, "", imf.Rate{}, imf.Env{}); !errors.Is(err, tlcbridge.ErrNoRate) {
		t.Errorf("no rate: %v", err)
	}
	for want, data := range map[string][]byte{
		"50/1 | .. film": data,
		"50/1 | 2..6 a":  file(t, pack("Material", 1, events("25/1", 0, scene("a", 1, 2)))),
	} {
		if doc, err := convert(data, "", imf.Rate{Num: 50, Den: 1}, imf.Env{}); err != nil || outline(t, doc) != want {
			t.Errorf("want %s, got %v", want, err)
		}
	}
}

// production has contacts, translations and extensions.
func production(t testing.TB) []byte {
	person := func(language, family string) *mxf.Set {
		return set("Person", "ContactID", uid(1), "ExtendedTextLanguageCode", language, "FirstGivenName", "Narrator",
			"FamilyName", family, "PersonOrganizations", refs(2))
	}
	private := mxf.NewSetOf(mxf.ClassByKey(klv.MustParseUL("060e2b34.02530101.0e7f0101.01010100"))).
		PutProperty(mxf.PropertyByKey(klv.MustParseUL("060e2b34.01010101.0e7f0101.01000000")),
			mxf.Bytes([]byte{0xca, 0xfe}))
	film := set("ProductionFramework", "FrameworkExtendedTextLanguageCode", "fr", "FrameworkThesaurusName", "house",
		"TitlesObjects", sets(set("Titles", "ExtendedTextLanguageCode", "en", "MainTitle", "The harbour"),
			set("Titles", "MainTitle", "Le port")),
		"IdentificationObjects",
		set("DMS1Identification", "IdentifierKind", "house", "IdentifierValue", mxf.Bytes([]byte{1, 2, 3})),
		"AnnotationObjects", sets(set("DMS1Annotation", "ExtendedTextLanguageCode", "de", "ThesaurusName", "archive",
			"AnnotationSynopsis", "Nebel\x07",
			"ClassificationObjects", set("Classification", "ClassificationNameValueObjects",
				set("NameValue", "ItemName", "Genre", "ItemValue", "Drama"))), private),
		"AwardObjects", set("Award", "AwardName", "First prize", "AwardParticipants", refs(4)),
		"ParticipantObjects", set("Participant", "ParticipantID", uid(4), "JobFunction", "Director", "Persons", refs(1),
			"ParticipantOrganizations", refs(99)),
		"Locations", refs(3),
		"ContactsListObject", set("ContactsList",
			"PersonObjects", sets(person("en", "One"), person("fr", "Un")),
			"OrganizationObjects", set("Organization", "ContactID", uid(2), "OrganizationMainName", "Example Studio",
				"AddressObjects", set("Address", "City", "Brest")),
			"LocationObjects", set("Location", "InstanceID", uid(3), "ContactID", uid(30), "LocationDescription",
				"Quay")))
	copied := scene("a", 0, 10, "ParticipantObjects", set("Participant", "ParticipantID", uid(5), "Persons", refs(1)),
		"FrameworkThesaurusName", "house", "ContactsListObject",
		set("ContactsList", "PersonObjects", person("en", "One")),
		"SceneShotObjects", set("Shot", "ShotStartPosition", 2, "ShotDuration", 3, "ShotDescription", "Wide shot"))
	return file(t, pack("Material", 1, static(segment(film, "EventComment", "whole")), events("25/1", 0, copied)))
}

func TestSharingAndInheritance(t *testing.T) {
	env, found := testkit.Env("")
	doc := mustConvert(t, production(t), "", env)
	all := schemetest.Events(t, doc)
	film, one := all[0].Fields, uid(1).String()
	director := object(doc, at(film, "set/ParticipantObjects/Persons"))
	private := film.Get("set").Fields.Get("AnnotationObjects").Fields[1].Fields
	for i, c := range [][2]string{
		{at(film, "name"), "Le port"},
		{at(film, "segment/EventComment"), "whole"},
		{at(film, "set/IdentificationObjects/IdentifierValue"), "010203"},
		{at(film, "set/AwardObjects/language") + at(film, "set/AwardObjects/thesaurus"), "frhouse"},
		{at(film, "set/AnnotationObjects/ClassificationObjects/ClassificationNameValueObjects/language"), "de"},
		{at(film, "set/AnnotationObjects/ClassificationObjects/thesaurus"), "archive"},
		// The translation in the framework's language.
		{at(director, "name") + at(director, "kind"), "Narrator Unperson"},
		{at(object(doc, at(director, "set/PersonOrganizations")), "set/AddressObjects/City"), "Brest"},
		{at(object(doc, at(film, "set/Locations")), "name"), "Quay"}, // by instance id
		{at(object(doc, at(film, "set/AwardObjects/AwardParticipants")), "name"), "Director"},
		{at(film, "set/ParticipantObjects/ParticipantOrganizations"), uid(99).String()},
		// The scene's own copy, which equals the film's English one.
		{at(all[1].Fields, "set/ParticipantObjects/Persons"), one + "#2"},
		{at(film, "set/ContactsListObject/PersonObjects"), one + "#2"},
		{at(all[2].Fields, "parent") + at(all[2].Fields, "set/thesaurus"), "scene-1house"},
		{at(private, "class"), "urn:smpte:ul:060e2b34.02530101.0e7f0101.01010100"},
		{at(private, "extensions/key") + " " + at(private, "extensions/value"),
			"urn:smpte:ul:060e2b34.01010101.0e7f0101.01000000 cafe"},
	} {
		if c[0] != c[1] {
			t.Errorf("%d: got %q, want %q", i, c[0], c[1])
		}
	}
	if len(doc.Objects) != 5 || !found.Has(rule.DMS1Unresolved) {
		t.Errorf("%d objects, and the notes %v", len(doc.Objects), *found)
	}
	schemetest.Hold(t, doc, "dms1")
}

// ExifTool has its own table of keys, so it shows that the test's file is DMS-1.
func TestExifToolAgrees(t *testing.T) {
	path := filepath.Join(t.TempDir(), "t.mxf")
	testkit.NoError(t, os.WriteFile(path, production(t), 0o600))
	out, err := exec.Command(testkit.Tool(t, "exiftool"), "-a", "-u", "-S", "-n", path).Output()
	testkit.NoError(t, err)
	for _, want := range []string{
		"FrameworkExtendedTextLanguageCode: fr", "ExtendedTextLanguageCode: de", "FrameworkThesaurusName: house",
		"MainTitle-fr: Le port",
		"IdentifierValue: 1 2 3", "ItemValue-de: Drama", "JobFunctionName-fr: Director", "CityName-fr: Brest",
		"ContactID: " + uid(1).Bare(),
		"EventTrackEditRate: 25", "ShotStartPosition: 2", "ShotDuration: 3", "ShotDescription: Wide shot",
	} {
		if !strings.Contains(string(out), want+"\n") {
			t.Errorf("%s is not in\n%s", want, out)
		}
	}
}

// Every text property of every class reaches the events or the objects.
func TestEverySet(t *testing.T) {
	var want []string
	filled := func(class string) *mxf.Set {
		s := mxf.NewSet(class)
		for c := s.Class; c != nil; c = c.Parent {
			for _, p := range c.Properties {
				if p.Type.Kind == mxf.KindString {
					want = append(want, "v"+class+p.Symbol+".")
					s.PutProperty(p, mxf.Text(want[len(want)-1]))
				}
			}
		}
		return s
	}
	var owned []*mxf.Set
	const classes = `Titles DMS1Identification GroupRelationship Branding DMS1Event Publication Award
		CaptionsDescription DMS1Annotation SettingPeriod Scripting Classification Participant Person Organization
		Location Address Communications Contract Rights PictureFormat DeviceParameters NameValue Processing Project
		ContactsList CueWords NetworkLocator TextLocator`
	for class := range strings.FieldsSeq(classes) {
		owned = append(owned, filled(class))
	}
	shot := filled("Shot").Put("KeyPointObjects", mxf.Refs(filled("Keypoint")))
	doc := mustConvert(t, file(t, pack("Material", 1, events("25/1", 0,
		segment(filled("ProductionFramework").Put("AnnotationObjects", mxf.Refs(owned...))),
		segment(filled("ClipFramework").Put("ClipShotObjects", mxf.Refs(shot))), segment(filled("SceneFramework"))))),
		"", imf.Env{})
	text := string(schemetest.Text(t, doc, simplescheme.JSON))
	missing := slices.DeleteFunc(slices.Clone(want), func(v string) bool { return strings.Contains(text, v) })
	if len(missing) > 0 || len(want) < 150 {
		t.Errorf("of %d values these are missing: %v", len(want), missing)
	}
	schemetest.Hold(t, doc, "dms1")
}

func TestRefuses(t *testing.T) {
	// Each package plays the next so many times.
	chain := func(depth, fan int) []*mxf.Set {
		var packages []*mxf.Set
		for n := 1; n < depth; n++ {
			var clips []*mxf.Set
			for range fan {
				clips = append(clips, clip("DescriptiveClip", n+1, 0, 1<<30))
			}
			packages = append(packages, pack("Material", n, static(clips...)))
		}
		return append(packages, pack("Source", depth, events("25/1", 0, scene("a", 0, 1))))
	}
	for want, packages := range map[string][]*mxf.Set{
		"back to itself": sets(pack("Material", 1,
			timeline("25/1", 0, scene("a", 0, 1), clip("DescriptiveClip", 1, 0, 5)))),
		"limit of 512 MiB":    chain(30, 10),
		"limit of 200 tracks": chain(300, 1),
		"no valid edit rate":  sets(pack("Material", 1, events("0/1", 0, scene("a", 0, 1)))),
		"of unknown length": sets(pack("Material", 1,
			timeline("25/1", 0, set("Filler"), segment(titled("Clip", "a"))))),
		"limit of 1024 bytes": sets(pack("Material", 1,
			events("25/1", 0, scene("a", 0, 1, "FrameworkThesaurusName", strings.Repeat("x", 1025))))),
		"not a signed integer": sets(pack("Material", 1, events("25/1", 0,
			scene("a", 0, 1, "SceneShotObjects",
				set("Shot", "KeyPointObjects", set("Keypoint", "KeypointPosition", uint64(1<<63))))))),
		"no track of its package": sets(pack("Material", 1,
			static(segment(titled("Clip", "a", "ClipShotObjects", set("Shot", "ShotStartPosition", 1)))))),
	} {
		_, err := convert(file(t, packages...), "", imf.Rate{}, imf.Env{})
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
	_, err := convert(production(t), "7", imf.Rate{}, imf.Env{})
	if err == nil || !strings.Contains(err.Error(), "name of material package 1") {
		t.Errorf("no such package: %v", err)
	}
}

func TestReferencesMayLoop(t *testing.T) {
	participant := func(n, next int) *mxf.Set {
		return set("Participant", "ParticipantID", uid(n), "Persons", refs(next))
	}
	doc := mustConvert(t, file(t,
		pack("Material", 1, events("25/1", 0,
			scene("a", 0, 1, "ParticipantObjects", sets(participant(1, 2), participant(2, 1)))))), "", imf.Env{})
	if got := at(object(doc, uid(1).String()), "set/Persons"); len(doc.Objects) != 2 || got != uid(2).String() {
		t.Errorf("%d objects, and %s", len(doc.Objects), got)
	}
}

func TestCorpusAsRegXML(t *testing.T) {
	var all [2]string
	for i, name := range []string{"scenes.mxf", "scenes.regxml.xml"} {
		doc := mustConvert(t, testkit.Must(os.ReadFile(testkit.Corpus(t, "dms1", name))), "", imf.Env{})
		all[i] = fmt.Sprint(doc.EditRate, doc.Objects, schemetest.Events(t, doc))
	}
	if all[0] != all[1] || !strings.Contains(all[1], "Modèle") {
		t.Errorf("RegXML gives %s, and MXF %s", all[1], all[0])
	}
}

// otherForms returns the header metadata of a file as RegXML and as bare KLV.
func otherForms(file []byte) [][]byte {
	preface := testkit.Must(mxf.NewReader(imf.NewSource("", file), imf.Env{})).Preface
	var regXML bytes.Buffer
	testkit.Must(0, mxf.WriteRegXML(&regXML, preface))
	return [][]byte{regXML.Bytes(), testkit.Must(mxf.EncodeMetadata(sets(preface), mxf.EncodeOptions{}, imf.Env{}))}
}

func TestOtherForms(t *testing.T) {
	want := mustConvert(t, production(t), "", imf.Env{})
	for _, data := range otherForms(production(t)) {
		got := mustConvert(t, data, "", imf.Env{})
		if outline(t, got) != outline(t, want) || len(got.Objects) != len(want.Objects) {
			t.Errorf("got %s and %d objects", outline(t, got), len(got.Objects))
		}
	}
}

// Whatever converts can be written.
func FuzzConvert(f *testing.F) {
	f.Add(production(f))
	for _, data := range otherForms(production(f)) {
		f.Add(data)
	}
	f.Add(file(f, pack("Material", 1, timeline("25/1", 0, clip("DescriptiveClip", 2, 1, 9),
		clip("SourceClip", 2, 0, 5))), pack("Source", 2, events("24/1", 0, scene("a", 0, 5)))))
	f.Fuzz(func(t *testing.T, data []byte) {
		if doc, err := convert(data, "all", imf.Rate{}, imf.Env{}); err == nil {
			testkit.NoError(t, simplescheme.Write(io.Discard, doc, simplescheme.XML))
		}
	})
}

func BenchmarkConvert(b *testing.B) {
	for _, n := range []int{2_000, 20_000} {
		var scenes []*mxf.Set
		for i := range n {
			scenes = append(scenes, scene("a", i, 1, "ParticipantObjects",
				set("Participant", "ParticipantID", uid(n+i), "Persons", refs(i)),
				"ContactsListObject", set("ContactsList", "PersonObjects",
					set("Person", "ContactID", uid(i), "FamilyName", i))))
		}
		data := file(b, pack("Material", 1, events("25/1", 0, scenes...)))
		b.Run(fmt.Sprint(n), func(b *testing.B) {
			for b.Loop() {
				mustConvert(b, data, "", imf.Env{})
			}
		})
	}
}
