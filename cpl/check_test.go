package cpl

import (
	"fmt"
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/testkit"
	"github.com/imf-tev/imf-tev/internal/testkit/cpltest"
)

func TestEveryRuleHasAFault(t *testing.T) {
	built := func(clips []Clip, opt AddOptions) string {
		p := read(t, programme())
		add(t, p, clips, opt)
		clean(t, p)
		return string(p.Bytes())
	}
	two := []Clip{{File: trackFile("a", daily(pal)), Duration: big.NewRat(4, 1)}, {File: trackFile("b", daily(pal))}}
	plain := programme()
	media := built(whole("a", pal), AddOptions{})
	generic := built(two, AddOptions{Sequence: Generic})
	p := read(t, media)
	events := p.Tracks[2].ID.String()
	add(t, p, whole("b", pal), AddOptions{})
	twoTracks := string(p.Bytes())
	stranger := cpltest.ID("stranger").String()
	shot := segments{cpltest.Shots("p", 0, 10)}
	compose := func(tracks ...cpltest.Track) string { return cpltest.Composition(pal, tracks...) }
	picture := cpltest.Picture(shot...)
	own := read(t, compose(picture))
	add(t, own, whole("a", pal), AddOptions{})

	// plant takes pairs of a pattern and its replacement.
	plant := func(text string, changes ...string) testkit.Fault {
		return func(t *testing.T, env imf.Env) {
			for i := 0; i < len(changes); i += 2 {
				text = sub(t, text, changes[i], changes[i+1])
			}
			report := env.OnFinding
			env.OnFinding = func(f imf.Finding) {
				report(f)
				if f.Place.Line == 0 || f.Place.Column == 0 || strings.Contains(f.Message, "%!") {
					t.Errorf("no place, or a bad message: %v", f)
				}
			}
			testkit.NoError(t, Check(imf.NewSource("CPL.xml", []byte(text)), env))
		}
	}
	// describe fills in the descriptors of plain, first that of the picture.
	describe := func(text string, descriptors ...string) string {
		for _, d := range descriptors {
			text = sub(t, text, `(<EssenceDescriptor>\s*<Id>[^<]*</Id>)\s*(</EssenceDescriptor>)`, `$1`+d+`$2`)
		}
		return text
	}
	const cdci = `<CDCIDescriptor xmlns="urn:r"><SampleRate>25/1</SampleRate>` +
		`<FrameLayout>FullFrame</FrameLayout></CDCIDescriptor>`
	described := describe(plain, cdci)
	twoShots := append(cpltest.Shots("p", 0, 5), cpltest.Shots("q", 0, 5)...)
	twoFiles := describe(compose(cpltest.Picture(twoShots)), cdci, cdci)
	plugin := func(name, namespace string, rate imf.Rate, length int64) string {
		text := compose(picture, cpltest.Track{Name: "x", Element: "x:" + name, Rate: rate,
			Segments: segments{cpltest.Shots("x", 0, length)}})
		return sub(t, text, `xmlns:ev=`, `xmlns:x="`+namespace+`" $0`)
	}
	const relation = `<te:TrackRelationship>.*</te:TrackRelationship>`
	const oneSet = `<te:TimedEventsV.*?</te:TimedEventsV\w*>`
	testkit.Faults(t, rule.CPL, map[*rule.Rule]testkit.Fault{
		rule.CPLMalformed:         plant(plain, `</Segment>`, ``),
		rule.CPLNotIMF:            plant(plain, `2067-3/2016`, `429-7/2006/CPL`),
		rule.CPLElementMissing:    plant(media, `(<tes:.*?)<TrackId>.*?</TrackId>`, `$1`),
		rule.CPLElementUnexpected: plant(media, `(<EntryPoint>0</EntryPoint>)(.*?</SourceDuration>)`, `$2$1`),
		rule.CPLValue:             plant(media, `>50<`, `>fifty<`),
		rule.CPLResourceType:      plant(media, `(<tes:.*?xsi:type=")`, `${1}tes:`),
		rule.CPLTimecode:          plant(plain, `01:00:00:00`, `01:00:00:25`),
		rule.CPLTimecodeRate:      plant(plain, `<TimecodeRate>\d+`, `<TimecodeRate>31`),
		rule.CPLIDRepeated:        plant(plain, `(<Segment>\s*<Id>([^<]*).*<Segment>\s*<Id>)[^<]*`, `$1$2`),
		rule.CPLSignatureHalf:     plant(plain, `</SegmentList>`, `$0<Signer><x:Key xmlns:x="urn:x"/></Signer>`),

		rule.CPLTrackSegments:    plant(media, `<tes:.*?</tes:\w*>`, ``),
		rule.CPLSequenceDuration: plant(media, `(<tes:.*?<SourceDuration>)100`, `${1}99`),
		rule.CPLSequenceFraction: plant(plain, `>192000<`, `>191999<`),
		rule.CPLResourceRange:    plant(compose(picture), `<IntrinsicDuration>\d+`, `<IntrinsicDuration>9`),
		rule.CPLTrackRates:       plant(plain, `48000 1(.*?)>192000<`, `96000 1$1>384000<`),
		rule.CPLMainImage: plant(compose(picture,
			cpltest.Track{Name: "second", Element: cpltest.Image, Segments: shot})),
		rule.CPLEditRate: plant(cpltest.Composition(ms,
			cpltest.Track{Name: "p", Element: cpltest.Image, Rate: pal, Segments: shot})),
		rule.CPLEyeDuration:       plant(stereo(t, compose(picture)), `>10<`, `>11<`),
		rule.CPLMarkerOffset:      plant(compose(marked(11), picture)),
		rule.CPLMarkerLabel:       plant(compose(marked(5), picture), `<Label.*</Label>`, `<Label>FFEI</Label>`),
		rule.CPLMarkerNoFirst:     plant(compose(marked(5), picture), `<Label.*</Label>`, `<Label>LFEC</Label>`),
		rule.CPLDescriptorMissing: plant(plain, `<EssenceDescriptor>.*?</EssenceDescriptor>`, ``),
		rule.CPLDescriptorUnused:  plant(plain, `<EssenceDescriptor>`, `$0<Id>`+stranger+`</Id></EssenceDescriptor>$0`),

		rule.CPLAttribute:              plant(plain, `<ContentTitle>`, `<ContentTitle xml:lang="fr">`),
		rule.CPLSequenceUnknown:        plant(strings.ReplaceAll(plain, "MainAudio", "MainAudo")),
		rule.CPLSequenceDoubtful:       plant(strings.ReplaceAll(generic, "SchemeGeneric", "SchemeGenric")),
		rule.CPLMainAudio:              plant(compose(picture), core2020, core2016),
		rule.CPLMainAudioDisputed:      plant(identified(t, compose(picture), app2021), core2020, core2016),
		rule.CPLDescriptorKind:         plant(describe(plain, cdci, cdci)),
		rule.CPLDescriptorRate:         plant(described, `25/1`, `50/1`),
		rule.CPLDescriptorRateDisputed: plant(described, `25/1`, `50/1`, `FullFrame`, `SeparateFields`),
		rule.CPLDescriptorsDiffer:      plant(twoFiles, `FullFrame`, `SeparateFields`),
		rule.CPLIntrinsicDurations:     plant(plain, `<IntrinsicDuration>\d+`, `<IntrinsicDuration>9000`),
		rule.CPLISXDRate:               plant(plugin("ISXDSequence", namespaceISXD, imf.Rate{Num: 50, Den: 1}, 20)),
		rule.CPLSADMSet:                plant(plugin("MGASADMSignalSequence", namespaceSADM, pal, 10)),

		rule.CPLEventsElement: plant(media, `(.*)<tes:SimpleSchemeMedia(.*)</tes:SimpleSchemeMedia`,
			`$1<tes:SimpleSchemeGeneric$2</tes:SimpleSchemeGeneric`),
		rule.CPLEventsNamespace: plant(media, `2023/cpl`, `2030/cpl`),
		rule.CPLEventsEssence: plant(media, `<r0:TimedEventsText(.*)</r0:TimedEventsText`,
			`<r0:DCTimedText$1</r0:DCTimedText`),
		rule.CPLEventsDescriptor:  plant(media, `<r1:TextMIMEType>.*</r1:TextMIMEType>`, ``),
		rule.CPLEventsHomogeneous: plant(generic, `text/xml`, `application/json`),
		rule.CPLEventsScheme:      plant(media, `(<r1:EventSchemeURIs>)[^<]*`, `${1}urn:x`),
		rule.CPLEventsRates:       plant(generic, `>25/1<`, `>50/1<`),
		rule.CPLMediaRate: plant(string(own.Bytes()), `>25/1<`, `>30/1<`, `(<tes:.*)>25 1<(.*)>10<`,
			`$1>30 1<$2>12<`),
		rule.CPLEventsResourceRate: plant(media, `>25/1<`, `>50/1<`),
		rule.CPLEventsIntrinsic:    plant(media, `<IntrinsicDuration>2160000`, `<IntrinsicDuration>2160001`),
		rule.CPLEventsShort:        plant(strings.ReplaceAll(media, ">2160000<", ">150<")),
		rule.CPLEventsSourceDuration: plant(media, `(<tes:.*?)<EntryPoint>.*?</SourceDuration>`,
			`$1<EntryPoint>2159900</EntryPoint>`),
		rule.CPLEventsHash: plant(media, `<HashAlgorithm .*?>`, ``),

		rule.CPLSetForm:         plant(media, `<te:Id>.*</te:Id>`, ``),
		rule.CPLSetPlace:        plant(generic, oneSet, `<x:Wrap xmlns:x="urn:x">$0</x:Wrap>`),
		rule.CPLSetRepeated:     plant(media, oneSet, `$0$0`, `<te:Id>[^<]*`, `<te:Id>`+stranger),
		rule.CPLSetID:           plant(twoTracks, `(<te:Id>([^<]*).*<te:Id>)[^<]*`, `$1$2`),
		rule.CPLSetTrack:        plant(generic, `<te:TrackId>[^<]*`, `<te:TrackId>`+soundID.String()),
		rule.CPLRelatedRepeated: plant(media, relation, `$0$0`),
		rule.CPLRelatedTrack:    plant(media, `<te:RelatedTrackId>[^<]*`, `<te:RelatedTrackId>`+stranger),
		rule.CPLRelatedSelf:     plant(media, `<te:RelatedTrackId>[^<]*`, `<te:RelatedTrackId>`+events),
		rule.CPLRelatedKind:     plant(media, Describes, `the picture`),
		rule.CPLMediaUnrelated:  plant(media, relation, ``),
	})
}

const app2021 = "http://www.smpte-ra.org/ns/2067-21/2021"

// identified gives a CPL an ApplicationIdentification.
func identified(t testing.TB, text, applications string) string {
	return sub(t, text, `<SegmentList>`, `<ExtensionProperties><cc:ApplicationIdentification>`+applications+
		`</cc:ApplicationIdentification></ExtensionProperties>$0`)
}

// Photon takes the edition from the newest application that it knows, and only
// without one from the namespace.
func TestApplicationDecidesWhetherMainAudioIsRequired(t *testing.T) {
	const app2016 = "http://www.smpte-ra.org/schemas/2067-21/2016"
	silent := cpltest.Composition(pal, cpltest.Picture(cpltest.Shots("p", 0, 10)))
	for _, c := range []struct{ applications, core, want string }{
		{app2021, core2020, ""},
		{app2021, core2016, "cpl-main-audio-disputed"},
		{"http://www.smpte-ra.org/ns/2067-21/5ED", core2016, "cpl-main-audio-disputed"},
		{app2016 + "\n" + app2021, core2016, "cpl-main-audio-disputed"},
		{app2016, core2016, "cpl-main-audio"},
		{app2016, core2020, "cpl-main-audio"},
		{"urn:example:application", core2016, "cpl-main-audio"},
		{"urn:example:application", core2020, ""},
	} {
		text := sub(t, identified(t, silent, c.applications), core2020, c.core)
		if found := check(t, []byte(text)); strings.Join(found.Codes(), " ") != c.want {
			t.Errorf("%+v: got %v", c, found)
		}
	}
}

// stereo makes the first Resource both eyes of a stereoscopic one.
func stereo(t testing.TB, text string) string {
	const eye = `<cc:%sEye><Id>%s</Id>$1$2</cc:%[1]sEye>`
	eyes := fmt.Sprintf(eye, "Left", cpltest.ID("left")) + fmt.Sprintf(eye, "Right", cpltest.ID("right"))
	return sub(t, text, `"TrackFileResourceType">\s*<Id>.*?</Id>(.*?)(<SourceEncoding>.*?</TrackFileId>)`,
		`"cc:StereoImageTrackFileResourceType"><Id>`+cpltest.ID("pair").String()+`</Id>$1`+eyes)
}

// marked is a marker track of ten frames.
func marked(offset int64) cpltest.Track {
	return cpltest.Track{Name: "m", Element: cpltest.Markers,
		Segments: segments{{{Length: 10, Intrinsic: 10, Markers: []int64{offset}}}}}
}

func TestMarkerMayStandAtIntrinsicDuration(t *testing.T) {
	clean(t, read(t, cpltest.Composition(pal, marked(10), cpltest.Picture(cpltest.Shots("p", 0, 10)))))
}

func TestCheckGoesOnWhereReadStops(t *testing.T) {
	p := read(t, programme())
	add(t, p, whole("a", pal), AddOptions{})
	text := sub(t, string(p.Bytes()), `<SourceDuration>60<`, `<SourceDuration>-1<`)
	text = sub(t, text, `<EditRate>25 1</EditRate>`, ``)
	text = sub(t, text, `<te:TrackRelationship>.*</te:TrackRelationship>`, ``)
	text = sub(t, text, `<r1:SampleRate>`, `<r1:DataEssenceCoding/>$0`)
	want := []string{"cpl-element-missing", "cpl-events-descriptor", "cpl-media-unrelated", "cpl-value"}
	if found := check(t, []byte(text)); !slices.Equal(found.Codes(), want) {
		t.Errorf("got %v, want %v", found, want)
	}
}

// The content of a Sequence is left out of the tree, and must be checked all the same.
func TestCheckLooksInsideEverySequence(t *testing.T) {
	const signedData = `<ds:Object xmlns:ds="` + namespaceSignature + `" Id="a"/>`
	const hash = `<Hash>AAAA</Hash><HashAlgorithm Algorithm="urn:x"><x:Note xmlns:x="urn:x">%s</x:Note></HashAlgorithm>`
	inTwoSequences := func(content string) string {
		added := fmt.Sprintf(hash, content)
		return sub(t, programme(), `(</TrackFileId>)(.*</TrackFileId>)`, "${1}"+added+"${2}"+added)
	}
	secondList := `<SequenceList><cc:MainImageSequence><Id>1</Id></cc:MainImageSequence></SequenceList>`
	for name, c := range map[string]struct{ text, want string }{
		"an attribute": {
			sub(t, programme(), `(.*)<EntryPoint>`, `$1<EntryPoint unit="frames">`),
			"the attribute unit does not belong in EntryPoint",
		},
		"a ParameterSet": {inTwoSequences("<x:" + nameSet + "/>"), "the ParameterSet is a child of Note"},
		"a repeated Id":  {inTwoSequences(signedData), `Object has the Id "a" of an earlier element`},
		"a list that is not read": {
			sub(t, programme(), `</SequenceList>`, `$0`+secondList),
			`Id is "1", which is not of the form urn:uuid:...`,
		},
	} {
		found := check(t, []byte(c.text))
		if !slices.ContainsFunc(found, func(f imf.Finding) bool { return f.Message == c.want && f.Place.Line > 0 }) {
			t.Errorf("%s: got %v, want %q", name, found, c.want)
		}
	}
}
