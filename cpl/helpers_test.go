package cpl

import (
	"bytes"
	"fmt"
	"os/exec"
	"regexp"
	"strings"
	"testing"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/testkit"
	"github.com/imf-tev/imf-tev/internal/testkit/cpltest"
	"github.com/imf-tev/imf-tev/simplescheme"
	"github.com/imf-tev/imf-tev/trackfile"
)

type segments = [][]cpltest.Resource

var (
	film    = imf.Rate{Num: 24000, Den: 1001}
	pal     = imf.Rate{Num: 25, Den: 1}
	ntsc    = imf.Rate{Num: 30000, Den: 1001}
	ms      = imf.Rate{Num: 1000, Den: 1}
	sampled = imf.Rate{Num: 48000, Den: 1}

	pictureID, soundID = cpltest.ID("picture"), cpltest.ID("sound")
	house              = Element{"http://example.com/ns", "NotesSequence"}
)

// programme lasts 100 frames and then 50, at 25 fps.
func programme() string {
	return cpltest.Composition(pal,
		cpltest.Picture(cpltest.Shots("p", 0, 60, 70, 110), cpltest.Shots("p", 110, 160)),
		cpltest.Track{Name: "sound", Element: cpltest.Audio, Rate: sampled,
			Segments: segments{cpltest.Shots("s", 0, 192000), cpltest.Shots("s", 192000, 288000)}})
}

func read(t testing.TB, text string) *Playlist {
	t.Helper()
	p, err := Read(imf.NewSource("CPL.xml", []byte(text)), imf.Env{})
	testkit.NoError(t, err)
	return p
}

func refused(t testing.TB, err error, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if err == nil || !strings.Contains(err.Error(), part) {
			t.Errorf("got %v, want an error with %q", err, part)
		}
	}
}

// daily describes a Simple Scheme file of about 24 hours.
func daily(rate imf.Rate) trackfile.Descriptor {
	return trackfile.Descriptor{EditRate: rate, Duration: 86400 * rate.Num / rate.Den, MIMEType: "text/xml",
		Encoding: "UTF-8", Schemes: []string{simplescheme.URI}}
}

func trackFile(name string, d trackfile.Descriptor) TrackFile {
	el := element("r0", "TimedEventsTextDescriptor",
		leaf("r1", "InstanceID", cpltest.ID("instance "+name).String()),
		element("r1", "SubDescriptors", element("r0", "TimedEventsAncillaryResourceSubDescriptor",
			leaf("r1", "TimedEventsAncillaryResourceID", "é映🎬<&"),
			leaf("r1", "TimedEventsAncillaryResourceMIMEType", "image/png"),
			leaf("r1", "TimedEventsAncillaryResourceStreamID", "12"))),
		leaf("r1", "SampleRate", d.EditRate.String()),
		leaf("r1", "EssenceLength", fmt.Sprint(d.Duration)),
		leaf("r1", "TextCharacterEncoding", d.Encoding),
		leaf("r1", "TextMIMEType", d.MIMEType),
		leaf("r1", "EventSchemeURIs", strings.Join(d.Schemes, " ")))
	el.CreateAttr("xmlns:r0", "http://www.smpte-ra.org/reg/395/2014/13/1/aaf")
	el.CreateAttr("xmlns:r1", "http://www.smpte-ra.org/reg/335/2012")
	return TrackFile{ID: cpltest.ID(name), SHA1: []byte("twenty bytes of hash"), RegXML: el}
}

func whole(name string, rate imf.Rate) []Clip { return []Clip{{File: trackFile(name, daily(rate))}} }

func add(t testing.TB, p *Playlist, clips []Clip, opt AddOptions) *Track {
	t.Helper()
	env, _ := testkit.Env("add")
	track, err := p.Add(clips, opt, env)
	testkit.NoError(t, err)
	return track
}

// layout gives a track as "segment:entry+duration" for each Resource.
func layout(t *Track) string {
	var parts []string
	for _, r := range t.Resources {
		part := fmt.Sprintf("%d:%d+%d", r.Segment, r.EntryPoint, r.SourceDuration)
		if r.RepeatCount > 1 {
			part += fmt.Sprint("x", r.RepeatCount)
		}
		parts = append(parts, part)
	}
	return fmt.Sprint(t.Sequence, " ", t.EditRate, " ", strings.Join(parts, " "))
}

func check(t testing.TB, data []byte) testkit.Findings {
	t.Helper()
	env, found := testkit.Env("check")
	testkit.NoError(t, Check(imf.NewSource("CPL.xml", data), env))
	return *found
}

func clean(t testing.TB, p *Playlist) {
	t.Helper()
	if found := check(t, p.Bytes()); len(found) > 0 {
		t.Errorf("the CPL has faults: %v", found)
	}
}

// sub replaces the first match of a pattern, which must have one.
func sub(t testing.TB, text, pattern, with string) string {
	t.Helper()
	re := regexp.MustCompile("(?s)" + pattern)
	m := re.FindStringSubmatchIndex(text)
	if m == nil {
		t.Fatalf("nothing matches %s", pattern)
	}
	return text[:m[0]] + string(re.ExpandString(nil, with, text, m)) + text[m[1]:]
}

func schemaValid(t *testing.T, data []byte) {
	t.Helper()
	cmd := exec.Command(testkit.Tool(t, "xmllint"), "--nonet", "--noout", "--schema",
		testkit.Corpus(t, "xsd", "imf-all.xsd"), "-")
	cmd.Stdin = bytes.NewReader(data)
	if out, err := cmd.CombinedOutput(); err != nil {
		t.Errorf("xmllint: %v\n%s", err, out)
	}
}
