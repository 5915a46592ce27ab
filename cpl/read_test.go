package cpl

import (
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/testkit"
	"github.com/imf-tev/imf-tev/internal/testkit/cpltest"
)

func TestReadPlacesEverything(t *testing.T) {
	text := sub(t, programme(), `<SourceDuration>60</SourceDuration>`,
		`<SourceDuration> +20 </SourceDuration><RepeatCount>3</RepeatCount>`)
	text = sub(t, text,
		`<IntrinsicDuration>\d+(</IntrinsicDuration>\s*<EntryPoint>70</EntryPoint>)`+
			`\s*<SourceDuration>40</SourceDuration>`,
		`<IntrinsicDuration>110$1`)
	p := read(t, text)
	got := fmt.Sprintln(p.Title, p.Duration, p.StartTimecode, p.Timeline().Start.Frames, len(p.TrackFiles()))
	for _, s := range p.Segments {
		got += fmt.Sprintln(s.Start, s.Duration)
	}
	for _, r := range p.Tracks[0].Resources {
		got += fmt.Sprintln(r.Segment, r.Start, r.Duration, r.EditRate)
	}
	want := "Café 150 01:00:00:00 90000 2\n0/1 4/1\n4/1 2/1\n0 0/1 12/5 25/1\n0 12/5 8/5 25/1\n1 4/1 2/1 25/1\n"
	if got != want {
		t.Errorf("got\n%swant\n%s", got, want)
	}
	data, err := json.Marshal(p)
	testkit.NoError(t, err)
	if !strings.Contains(string(data),
		`"segment":0,"start":"12/5","duration":"8/5","editRate":"25/1","intrinsicDuration":110`) {
		t.Errorf("JSON: %s", data)
	}
}

func TestReadRefuses(t *testing.T) {
	for _, c := range [][3]string{
		{`<SourceDuration>60<`, `<SourceDuration>60.5<`, `:33:15: SourceDuration is "60.5"`},
		{`<SourceDuration>60<`, `<SourceDuration>99999999999999999999<`, "64 bits"},
		{`(<SourceDuration>60</SourceDuration>)`, `$1$1`, "given twice"},
		{`<SourceDuration>60</SourceDuration>`, `<RepeatCount>9000000000000000000</RepeatCount>`, "too long"},
		{`<SourceDuration>60</SourceDuration>`, `<RepeatCount>0</RepeatCount>`, "1 or more"},
		{`<EditRate>25 1<`, `<EditRate>25 0<`, "two positive numbers"},
		{`<EditRate>25 1</EditRate>`, ``, "has no EditRate"},
		{`<TrackId>.*?</TrackId>`, ``, "has no TrackId"},
		{`</SegmentList>`, ``, "SegmentList"},
		{`2067-3/2016`, `2067-3/2099`, "its namespace is"},
		{
			`http://www.smpte-ra.org/schemas/2067-3/2016`, `http://www.digicine.com/PROTO-ASDCP-CPL-20040511#`,
			"D-Cinema",
		},
	} {
		_, err := Read(imf.NewSource("CPL.xml", []byte(sub(t, programme(), c[0], c[1]))), imf.Env{})
		refused(t, err, c[2])
	}
	other := imf.NewSource("PKL.xml", []byte("<PackingList/>"))
	_, err := Read(other, imf.Env{})
	if !errors.Is(err, ErrNotCPL) || Detect(other) || !Detect(imf.NewSource("", []byte(programme()))) {
		t.Errorf("a PKL gives %v", err)
	}
}

func TestReadBoundsTheTermsOfTimes(t *testing.T) {
	text := cpltest.Composition(pal, cpltest.Picture(cpltest.Shots("p", 0, 1, 0, 1, 0, 1, 0, 1)))
	for _, rate := range []int64{1<<61 - 1, 1<<61 - 2, 1<<61 - 3} {
		text = sub(t, text, `</Id>\n( +<IntrinsicDuration)`, fmt.Sprintf("</Id><EditRate>%d 1</EditRate>$1", rate))
	}
	src := imf.NewSource("CPL.xml", []byte(text))
	_, err := Read(src, imf.Env{})
	refused(t, err, "limit of 128 bits")
	refused(t, Check(src, imf.Env{}), "limit of 128 bits")
}

func TestReadBoundsTracks(t *testing.T) {
	var tracks []cpltest.Track
	for i := range maxTracks + 1 {
		tracks = append(tracks,
			cpltest.Track{Name: fmt.Sprint(i), Element: cpltest.Audio, Segments: segments{cpltest.Shots("s", 0, 1)}})
	}
	_, err := Read(imf.NewSource("CPL.xml", []byte(cpltest.Composition(pal, tracks...))), imf.Env{})
	refused(t, err, "limit of 1000 virtual tracks")
}

func TestReadForgives(t *testing.T) {
	text := strings.ReplaceAll(programme(), "<TrackId>urn:uuid:", "<TrackId>")
	text = sub(t, text, `<EditRate>25 1<`, `<EditRate>25/1<`)
	text = sub(t, text, `</SequenceList>`, `<x:Odd xmlns:x="urn:x"/></SequenceList>`)
	env, found := testkit.Env("")
	p, err := Read(imf.NewSource("CPL.xml", []byte(text)), env)
	testkit.NoError(t, err)
	if p.EditRate != pal || len(p.Tracks) != 2 || len(*found) != 2 ||
		!strings.Contains((*found)[0].Message, "and 4 more") {
		t.Errorf("got %s, %d tracks, %v", p.EditRate, len(p.Tracks), *found)
	}

	checked, err := CheckAndRead(imf.NewSource("CPL.xml", []byte(text)), imf.Env{})
	testkit.NoError(t, err)
	for _, p := range []*Playlist{p, checked} {
		if got := p.Findings(); !slices.Equal(got, *found) {
			t.Errorf("got the findings %v, want %v", got, *found)
		}
	}
}

func TestDropFrameIsStatedNotInferred(t *testing.T) {
	text := sub(t, cpltest.Composition(ntsc, cpltest.Picture(cpltest.Shots("p", 0, 1))), `01:00:00:00`, `00;59;58;17`)
	drop := sub(t, sub(t, text, `>false<`, `>1<`), `00;59;58;17`, `01:00:02:05`)
	for want, text := range map[string]string{"00:59:58:17": text, "01:00:02;05": drop} {
		if p := read(t, text); p.StartTimecode != want || p.Timeline().Start.Frames != 107957 {
			t.Errorf("got %s, frame %d; want %s", p.StartTimecode, p.Timeline().Start.Frames, want)
		}
	}
}

func TestFindTrack(t *testing.T) {
	p := read(t, programme())
	_, err := p.FindTrack("events")
	refused(t, err, "no Timed Events track", soundID.Bare()+" (audio)")
	first := add(t, p, whole("a", pal), AddOptions{}).ID
	for ref, want := range map[string]imf.ID{
		"image": pictureID, "Audio": soundID, "events": first, soundID.String(): soundID,
		strings.ToUpper(first.Bare()[:6]): first,
	} {
		if got, err := p.FindTrack(ref); err != nil || got.ID != want {
			t.Errorf("%s: got %v, %v", ref, got, err)
		}
	}
	second := add(t, p, whole("b", pal), AddOptions{}).ID
	_, err = p.FindTrack("events")
	refused(t, err, "names 2 tracks", first.Bare(), second.Bare())
	_, err = p.FindTrack("")
	refused(t, err, "names no track")
}

// FuzzRead also requires that an edit of whatever is read can be undone.
func FuzzRead(f *testing.F) {
	small := read(f, cpltest.Composition(pal, cpltest.Picture(cpltest.Shots("p", 0, 9))))
	f.Add(small.Bytes())
	add(f, small, whole("a", pal), AddOptions{})
	f.Add(small.Bytes())
	f.Add([]byte(stereo(f,
		cpltest.Composition(pal, marked(3), cpltest.Picture([]cpltest.Resource{{File: "p", Length: 5, Repeats: 2}})))))
	fine := americanCut(f, 0, 10)
	add(f, fine, whole("a", sampled), AddOptions{Sequence: Media})
	f.Add(fine.Bytes())
	other := americanCut(f, 3, 10, 20, 23)
	f.Fuzz(func(t *testing.T, data []byte) {
		src := imf.NewSource("CPL.xml", data)
		checkErr := Check(src, imf.Env{})
		p, err := Read(src, imf.Env{})
		if err != nil {
			return
		}
		testkit.NoError(t, checkErr)
		env, _ := testkit.Env("fuzz")
		p.Clone().Renew(env)
		p.Clone().Conform(p, ConformOptions{Empty: emptyFile}, env)
		other.Clone().Conform(p, ConformOptions{Empty: emptyFile}, env)
		tracks := len(p.Tracks)
		if track, err := p.Add(whole("fuzz", p.EditRate), AddOptions{}, env); err == nil {
			testkit.NoError(t, p.Remove(track.ID, env))
			if len(p.Tracks) != tracks {
				t.Errorf("%d tracks became %d", tracks, len(p.Tracks))
			}
		}
	})
}
