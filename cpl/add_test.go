package cpl

import (
	"bytes"
	"math/big"
	"regexp"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/product"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/testkit"
	"github.com/imf-tev/imf-tev/internal/testkit/cpltest"
	"github.com/imf-tev/imf-tev/trackfile"
)

var uuids = regexp.MustCompile(`urn:uuid:[0-9a-f-]{36}`)

func TestAddWritesTheElementsOfTheStandard(t *testing.T) {
	p := read(t, programme())
	track := add(t, p, whole("a", pal), AddOptions{})
	got := strings.NewReplacer(
		track.ID.String(), "TRACK", pictureID.String(), "PICTURE", cpltest.ID("a").String(), "FILE",
	).Replace(string(p.Bytes()))
	got = uuids.ReplaceAllString(got, "ID")
	for _, want := range []string{`
  <EditRate>25 1</EditRate>
  <ExtensionProperties>
    <te:TimedEventsVirtualTrackParameterSet xmlns:te="http://www.smpte-ra.org/ns/2067-206/2023/cpl">
      <te:Id>ID</te:Id>
      <te:TrackId>TRACK</te:TrackId>
      <te:TrackRelationship>
        <te:RelatedTrackId>PICTURE</te:RelatedTrackId>
        <te:RelationshipKind>urn:imf-tev:relationship:describes</te:RelationshipKind>
      </te:TrackRelationship>
    </te:TimedEventsVirtualTrackParameterSet>
  </ExtensionProperties>
  <SegmentList>`, `
        </cc:MainAudioSequence>
        <tes:SimpleSchemeMediaTimedEventsSequence xmlns:tes="http://www.smpte-ra.org/ns/2067-206/2023/simple-scheme/cpl">
          <Id>ID</Id>
          <TrackId>TRACK</TrackId>
          <ResourceList>
            <Resource xsi:type="TrackFileResourceType">
              <Id>ID</Id>
              <EditRate>25 1</EditRate>
              <IntrinsicDuration>2160000</IntrinsicDuration>
              <EntryPoint>100</EntryPoint>
              <SourceDuration>50</SourceDuration>
              <SourceEncoding>ID</SourceEncoding>
              <TrackFileId>FILE</TrackFileId>
              <Hash>dHdlbnR5IGJ5dGVzIG9mIGhhc2g=</Hash>
              <HashAlgorithm Algorithm="http://www.w3.org/2000/09/xmldsig#sha1"/>
            </Resource>
          </ResourceList>
        </tes:SimpleSchemeMediaTimedEventsSequence>
      </SequenceList>`, `
      <Id>ID</Id>
      <r0:TimedEventsTextDescriptor xmlns:r0="http://www.smpte-ra.org/reg/395/2014/13/1/aaf" xmlns:r1="http://www.smpte-ra.org/reg/335/2012">
        <r1:InstanceID>ID</r1:InstanceID>`,
	} {
		if !strings.Contains(got, want) {
			t.Errorf("the CPL lacks%s\n\nin\n%s", want, got)
		}
	}
	clean(t, p)
}

func TestChoiceOfSequence(t *testing.T) {
	// At 29.97, 7 frames are 11211.2 samples and 15 are 24024.
	american := func(first int64) string {
		return cpltest.Composition(ntsc, cpltest.Picture(cpltest.Shots("p", 0, first), cpltest.Shots("p", first, 15)),
			cpltest.Track{Name: "sound", Element: cpltest.Audio, Rate: sampled,
				Segments: segments{cpltest.Shots("s", 0, 8008), cpltest.Shots("s", 8008, 24024)}})
	}
	toSound := []Relationship{{Track: soundID}}
	for name, c := range map[string]struct {
		cpl     string
		rate    imf.Rate
		entry   *big.Rat
		opt     AddOptions
		want    string // the layout, or part of an error
		related imf.ID
	}{
		"the picture's rate": {programme(), pal, nil, AddOptions{}, "media 25/1 0:0+100 1:100+50", pictureID},
		"a multiple": {
			programme(), ms, big.NewRat(1, 100), AddOptions{}, "media 1000/1 0:10+4000 1:4010+2000", pictureID,
		},
		"another rate": {
			programme(), film, big.NewRat(2, 1), AddOptions{}, "generic 25/1 0:50+100 1:150+50", imf.ID{},
		},
		"generic on request": {
			programme(), ms, nil, AddOptions{Sequence: Generic, Relationships: toSound},
			"generic 25/1 0:0+100 1:100+50", soundID,
		},
		"the sound's rate": {
			american(5), sampled, nil, AddOptions{}, "generic 30000/1001 0:0+5 1:5+10", imf.ID{},
		},
		"related to the sound": {
			american(5), sampled, nil, AddOptions{Relationships: toSound}, "media 48000/1 0:0+8008 1:8008+16016",
			soundID,
		},
		"media finds the sound": {
			american(5), sampled, nil, AddOptions{Sequence: Media}, "media 48000/1 0:0+8008 1:8008+16016", soundID,
		},
		"a Segment between": {
			american(7), sampled, nil, AddOptions{Relationships: toSound}, "generic 30000/1001 0:0+7 1:7+8", soundID,
		},
		"media, Segment between": {
			american(7), sampled, nil, AddOptions{Sequence: Media},
			"the end of Segment 1, 0.233567 s, is not a whole number of edit units at 48000/1", imf.ID{},
		},
		"media, another rate": {
			programme(), film, nil, AddOptions{Sequence: Media},
			"the events have 24000/1001 where the picture has 25/1", imf.ID{},
		},
		"an entry between": {
			programme(), film, big.NewRat(1, 100), AddOptions{}, "the entry point of clip 1, 0.01 s, is not", imf.ID{},
		},
		"a negative entry": {programme(), pal, big.NewRat(-1, 1), AddOptions{}, "is negative", imf.ID{}},
		"an entry past the end": {
			programme(), pal, big.NewRat(86399, 1), AddOptions{}, "longer option Duration", imf.ID{},
		},
		"an unknown kind": {
			programme(), pal, nil, AddOptions{Sequence: "other"}, "use media or generic", imf.ID{},
		},
		"an element, at its own": {
			programme(), ms, nil, AddOptions{Element: house}, "custom 1000/1 0:0+4000 1:4000+2000", imf.ID{},
		},
		"an element, between": {
			programme(), film, nil, AddOptions{Element: house}, "custom 25/1 0:0+100 1:100+50", imf.ID{},
		},
	} {
		t.Run(name, func(t *testing.T) {
			p := read(t, c.cpl)
			env, found := testkit.Env(name)
			track, err := p.Add([]Clip{{File: trackFile("a", daily(c.rate)), EntryPoint: c.entry}}, c.opt, env)
			if err != nil {
				refused(t, err, c.want)
				if string(p.Bytes()) != c.cpl || len(*found) > 0 {
					t.Errorf("a failed edit changed the CPL or reported %v", *found)
				}
				return
			}
			if got := layout(track); got != c.want || track.relatedTo(c.related) == c.related.IsZero() {
				t.Errorf("got %s, %v; want %s, %s", got, track.Relationships, c.want, c.related)
			}
			if got := track.Resources[0].IntrinsicDuration; got != daily(c.rate).Duration {
				t.Errorf("IntrinsicDuration is %d", got)
			}
			if found.Has(rule.CPLSequenceChosen) != (track.Sequence == Generic && c.opt.Sequence == "") {
				t.Errorf("notes: %v", *found)
			}
			if after := check(t, p.Bytes()).Codes(); !slices.Equal(after, check(t, []byte(c.cpl)).Codes()) {
				t.Errorf("new faults: %v", after)
			}
		})
	}
}

func TestGenericWithoutPictureSaysWhy(t *testing.T) {
	sound := cpltest.Track{
		Name: "sound", Element: cpltest.Audio, Rate: sampled, Segments: segments{cpltest.Shots("s", 0, 48000)},
	}
	for _, related := range [][]Relationship{nil, {{Track: soundID}}} {
		env, found := testkit.Env("sound alone")
		_, err := read(t, cpltest.Composition(pal, sound)).Add(whole("a", pal), AddOptions{Relationships: related}, env)
		testkit.NoError(t, err)
		if len(*found) != 1 || !strings.Contains((*found)[0].Message, "has no picture") ||
			!strings.Contains((*found)[0].Advice, "option Relate") {
			t.Errorf("got %+v", *found)
		}
	}
}

// A day at 1 fps is 86,400 edit units, fewer than an hour has frames.
func TestGenericNeedsAsManyUnitsAsPictures(t *testing.T) {
	p := cutOf(t, pal, cpltest.Shots("p", 0, 90000))
	slow := imf.Rate{Num: 1, Den: 1}
	_, err := p.Add(whole("a", slow), AddOptions{}, imf.Env{})
	refused(t, err, "86400 edit units at 1/1", "90000 from 0 at 25/1")

	d := daily(slow)
	d.Duration, _, _ = slow.Count(p.MinDuration(slow, nil))
	add(t, p, []Clip{{File: trackFile("a", d)}}, AddOptions{})
	clean(t, p)
}

func TestTrackFromSeveralFiles(t *testing.T) {
	with := func(change func(*trackfile.Descriptor), last *big.Rat) []Clip {
		d := daily(pal)
		d.Duration++ // a property of one file, like its InstanceID
		change(&d)
		a := trackFile("a", daily(pal))
		return []Clip{
			{a, nil, big.NewRat(1, 1)},
			{trackFile("b", d), big.NewRat(10, 1), big.NewRat(4, 1)},
			{a, nil, last},
		}
	}
	const typesDiffer = `TextMIMEType is "text/xml" in one track file and "application/json"`
	makeJSON := func(d *trackfile.Descriptor) { d.MIMEType = "application/json" }
	addScheme := func(d *trackfile.Descriptor) { d.Schemes = append([]string{"urn:x"}, d.Schemes...) }
	same := func(d *trackfile.Descriptor) { d.Encoding = "utf-8" }
	p := read(t, programme())
	for want, clips := range map[string][]Clip{
		typesDiffer:                                with(makeJSON, nil),
		"TextCharacterEncoding":                    with(func(d *trackfile.Descriptor) { d.Encoding = "UTF-16" }, nil),
		"EventSchemeURIs":                          with(addScheme, nil),
		"the rates 25/1 and 1000/1":                with(func(d *trackfile.Descriptor) { d.EditRate = ms }, nil),
		"gives no length":                          with(func(d *trackfile.Descriptor) { d.Duration = 0 }, nil),
		"the clips last 7 s and the composition 6": with(same, big.NewRat(2, 1)),
		"clip 3 of 3 would play for no time":       with(same, new(big.Rat)),
		"has no TimedEventsTextDescriptor":         {{File: TrackFile{ID: soundID}}},
		"at least one":                             nil,
	} {
		_, err := p.Add(clips, AddOptions{}, imf.Env{})
		refused(t, err, want)
	}
	got := layout(add(t, p, with(same, nil), AddOptions{}))
	const want = "media 25/1 0:0+25 0:250+75 1:325+25 1:0+25"
	if got != want || len(p.tree.descriptors) != 4 {
		t.Errorf("got %s and %d descriptors, want %s", got, len(p.tree.descriptors), want)
	}
	clean(t, p)
}

func TestOtherSchemes(t *testing.T) {
	d := daily(pal)
	d.Schemes = []string{"http://example.com/notes"}
	clips, p := []Clip{{File: trackFile("a", d)}}, read(t, programme())
	_, err := p.Add(clips, AddOptions{}, imf.Env{})
	refused(t, err, "needs a Sequence element of its own")

	el, err := ParseElement("{http://example.com/ns}NotesSequence")
	testkit.NoError(t, err)
	id := add(t, p, clips, AddOptions{Element: el}).ID
	if track, err := read(t, string(p.Bytes())).FindTrack("events"); err != nil || track.Element != house {
		t.Errorf("the descriptor does not mark the track: %v, %v", track, err)
	}
	track, err := p.Replace(id, []Clip{{File: trackFile("b", d)}}, AddOptions{}, imf.Env{})
	if err != nil || track.Element != house {
		t.Errorf("Replace lost the element: %v, %v", track, err)
	}
	clean(t, p)

	d.Schemes = []string{"http://example.com/cues"}
	_, err = p.Replace(id, []Clip{{File: trackFile("c", d)}}, AddOptions{}, imf.Env{})
	refused(t, err, "needs a Sequence element of its own")
	track, err = p.Replace(id, whole("d", pal), AddOptions{}, imf.Env{})
	if err != nil || track.Sequence != Media || !track.relatedTo(pictureID) {
		t.Errorf("the Simple Scheme stayed in another scheme's element: %v, %v", track, err)
	}
	clean(t, p)
	for _, bad := range []string{
		"Notes", "{}Notes", "{urn:x}a:b", "{urn:x}a b", "{not a uri}a", "{" + namespace2016 + "}Notes",
		"{http://www.smpte-ra.org/ns/2067-2/2020}MainImageSequence",
	} {
		if _, err := ParseElement(bad); err == nil {
			t.Errorf("%s was taken", bad)
		}
	}
}

func TestReplaceAndRemove(t *testing.T) {
	p := read(t, programme())
	first := add(t, p, whole("a", film), AddOptions{}).ID
	onlyFirst := p.Clone()
	second := add(t, p, whole("a", film), AddOptions{Relationships: []Relationship{{first, "urn:x:explains"}}}).ID
	if len(p.tree.descriptors) != 3 {
		t.Errorf("two tracks of one file have %d descriptors", len(p.tree.descriptors)-2)
	}
	clean(t, p)

	q, set := p.Clone(), p.tree.sets[1].id
	for _, file := range []string{"b", "c"} {
		track, err := q.Replace(second, whole(file, pal), AddOptions{Sequence: Media}, imf.Env{})
		testkit.NoError(t, err)
		if track.ID != second || q.tree.sets[1].id != set || len(track.Relationships) != 1 ||
			len(q.tree.descriptors) != 4 || track.Resources[1].TrackFileID != cpltest.ID(file) {
			t.Errorf("after Replace: %+v with %d descriptors", track, len(q.tree.descriptors))
		}
		clean(t, q)
	}
	refused(t, q.Remove(first, imf.Env{}), "must stay related")
	refused(t, q.Remove(soundID, imf.Env{}), "not a Timed Events track")
	testkit.NoError(t, q.Remove(second, imf.Env{}))
	if !bytes.Equal(q.Bytes(), onlyFirst.Bytes()) {
		t.Error("removing the second track does not give the CPL with the first")
	}
	track, err := q.Replace(first, whole("b", pal), AddOptions{Sequence: Media}, imf.Env{})
	testkit.NoError(t, err)
	if !track.relatedTo(pictureID) {
		t.Error("a track that became Media has no relationship")
	}

	env, found := testkit.Env("remove")
	testkit.NoError(t, p.Remove(first, env))
	if !found.Has(rule.CPLRelationshipDropped) {
		t.Errorf("notes: %v", *found)
	}
	clean(t, p)
	testkit.NoError(t, p.Remove(second, env))
	if string(p.Bytes()) != programme() {
		t.Error("removing both tracks does not give the original")
	}
}

func TestEditsKeepEveryOtherByte(t *testing.T) {
	base := programme()
	encoded := func(codec encoding.Encoding, declared string) string {
		text, err := codec.NewEncoder().String(strings.Replace(base, "UTF-8", declared, 1))
		testkit.NoError(t, err)
		return text
	}
	prefixed := func(prefix string) string {
		text := strings.Replace(base, "xmlns:xsi", "xmlns:i", 1)
		text = strings.ReplaceAll(text, `xsi:type="`, `i:type="`+prefix+":")
		text = regexp.MustCompile(`<(/?)([A-Z])`).ReplaceAllString(text, "<${1}"+prefix+":$2")
		return strings.Replace(text, "xmlns=", "xmlns:"+prefix+"=", 1)
	}
	for name, c := range map[string]struct{ text, want string }{
		"CRLF":      {strings.ReplaceAll(base, "\n", "\r\n"), "</te:Id>\r\n      <te:TrackId>"},
		"CR":        {strings.ReplaceAll(base, "\n", "\r"), "</te:Id>\r      <te:TrackId>"},
		"tabs":      {strings.ReplaceAll(base, "  ", "\t"), "</te:Id>\n\t\t\t<te:TrackId>"},
		"no indent": {strings.ReplaceAll(base, "  ", ""), "</te:Id>\n<te:TrackId>"},
		"one line":  {regexp.MustCompile(`\n *`).ReplaceAllString(base, ""), "</te:Id><te:TrackId>"},
		"comments": {
			strings.ReplaceAll(base, "</cc:MainAudioSequence>", "</cc:MainAudioSequence> <!-- <a> -->  \n<!-- b -->"),
			"<!-- <a> -->  \n        <tes:",
		},
		"BOM":          {"\ufeff" + base, "é映🎬&lt;&amp;"},
		"UTF-16LE":     {encoded(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), "UTF-16"), "é映🎬"},
		"UTF-16BE":     {encoded(unicode.UTF16(unicode.BigEndian, unicode.UseBOM), "UTF-16"), "é映🎬"},
		"Latin-1":      {encoded(charmap.ISO8859_1, "ISO-8859-1"), "&#xE9;&#x6620;&#x1F3AC;"},
		"Windows-1252": {encoded(charmap.Windows1252, "UTF-8"), "&#xE9;&#x6620;&#x1F3AC;"},
		"prefix cpl":   {prefixed("cpl"), `<cpl:Resource xsi:type="cpl:TrackFileResourceType">`},
		"prefix tes":   {prefixed("tes"), `<tes1:SimpleScheme`},
		"prefix xsi":   {prefixed("xsi"), `<xsi:Resource xsi1:type="xsi:TrackFileResourceType">`},
		"prefix te":    {prefixed("te"), `<te:ExtensionProperties>`},
		"2013": {
			strings.NewReplacer("2067-3/2016", "2067-3/2013", "ns/2067-2/2020", "schemas/2067-2/2013").Replace(base),
			"</Hash>\n            </Resource>",
		},
	} {
		t.Run(name, func(t *testing.T) {
			p := read(t, c.text)
			track := add(t, p, whole("a", pal), AddOptions{})
			if !strings.Contains(string(p.Text()), c.want) {
				t.Errorf("the CPL lacks %q:\n%s", c.want, p.Text())
			}
			regXML, _ := p.RegXML(track.Resources[0].SourceEncoding)
			if regXML.FindElement(".//TimedEventsAncillaryResourceID").Text() != "é映🎬<&" {
				t.Error("the resource id does not read back")
			}
			found := check(t, p.Bytes())
			if len(found) > 0 && found[0].Code != rule.EncodingAssumed.Code || len(found) > 1 {
				t.Errorf("faults: %v", found)
			}
			added := p.Bytes()
			testkit.NoError(t, p.Remove(track.ID, imf.Env{}))
			if string(p.Bytes()) != c.text {
				t.Errorf("Remove gives\n%q", p.Bytes())
			}
			if name != "Windows-1252" { // which is not XML to begin with
				t.Run("schema", func(t *testing.T) { schemaValid(t, added) })
			}
		})
	}
}

func TestAddToLists(t *testing.T) {
	absent := sub(t, programme(), `\s*<EssenceDescriptorList>.*</EssenceDescriptorList>`, "")
	for _, text := range []string{
		absent,
		sub(t, absent, `</ContentTitle>`, "$0\n  <EssenceDescriptorList />"),
		sub(t, programme(), `  <SegmentList>`, "  <ExtensionProperties>\n  </ExtensionProperties>\n$0"),
	} {
		p := read(t, text)
		env, found := testkit.Env("lists")
		_, err := p.Add(whole("a", pal), AddOptions{}, env)
		testkit.NoError(t, err)
		for _, want := range []string{
			"</ContentTitle>\n  <EssenceDescriptorList",
			"\n    </EssenceDescriptor>\n  </EssenceDescriptorList>\n  <CompositionTimecode>",
			"<ExtensionProperties>\n    <te:",
		} {
			if !strings.Contains(string(p.Text()), want) {
				t.Errorf("the CPL lacks %q:\n%s", want, p.Text())
			}
		}
		if found.Has(rule.CPLOlderTracks) != (text == absent) {
			t.Errorf("notes: %v", *found)
		}
	}
}

func TestAddNotesTheFaultsOfItsHost(t *testing.T) {
	p := read(t, sub(t, sub(t, programme(), `>96000<`, `>192000<`), `2067-3/2016`, `2067-3/2013`))
	env, found := testkit.Env("host")
	track, err := p.Add(whole("a", pal), AddOptions{}, env)
	testkit.NoError(t, err)
	if layout(track) != "media 25/1 0:0+100 1:100+50" || !found.Has(rule.CPLUnevenSegments) ||
		!found.Has(rule.CPLOldNamespace) {
		t.Errorf("got %s with %v", layout(track), *found)
	}
}

func TestRenew(t *testing.T) {
	const signature = "\n  <Signer/>\n  <ds:Signature xmlns:ds=\"http://www.w3.org/2000/09/xmldsig#\">" +
		"\n    <ds:SignedInfo/>\n  </ds:Signature>"
	for _, text := range []string{
		sub(t, programme(), `</SegmentList>`, "$0"+signature),
		sub(t, programme(), `\s*<Creator>.*</Creator>`, ""),
		sub(t, programme(), `<Creator>.*</Creator>`, "<Creator/>"),
	} {
		p := read(t, text)
		before := p.Clone()
		env, found := testkit.Env("renew")
		testkit.NoError(t, p.Renew(env))
		want := strings.NewReplacer(before.ID.String(), p.ID.String(), "2026-01-02T03:04:05Z", "2026-03-04T05:06:07Z",
			"a test", product.Creator()).Replace(programme())
		got := string(p.Bytes())
		if got != want || p.ID == before.ID || p.Signed || found.Has(rule.CPLSignatureDropped) != before.Signed {
			t.Errorf("got %v and\n%s", *found, got)
		}
		testkit.NoError(t, p.Remove(add(t, p, whole("a", pal), AddOptions{}).ID, env))
		if string(p.Bytes()) != want {
			t.Errorf("later edits give\n%s", p.Bytes())
		}
	}
}
