package format

import (
	"cmp"
	"maps"
	"math/big"
	"slices"
	"strconv"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/simplescheme"
	"github.com/imf-tev/imf-tev/simplescheme/markers"
	"github.com/imf-tev/imf-tev/tlcbridge"
	"github.com/imf-tev/imf-tev/tlcbridge/tlc"
)

// maxLanes bounds the tracks of a cut. A layer needs two.
const maxLanes = 1000

// sourcesFormat returns the format that reads a list's picture as TLC. It is never
// detected, since the same file is a marker list.
func sourcesFormat(kind markers.Format, summary string) Format {
	read := func(src imf.Source, opt Options, env imf.Env) (*simplescheme.Document, error) {
		cut, err := markers.ReadCut(src, kind, opt.listOptions(), env)
		if err != nil {
			return nil, err
		}
		tracks, err := cutTracks(cut)
		if err != nil {
			return nil, err
		}
		if len(tracks) == 0 {
			return nil, imf.Place{File: src.Name}.Failf("no shot of the cut has a source to label").
				Advise("export the cut with its video tracks")
		}
		doc, err := tlcbridge.FromTLC(tracks, cut.EditRate, env)
		if err != nil {
			return nil, err
		}
		doc.Fields = cut.Fields
		return doc, nil
	}
	return Format{Name: string(kind) + "-sources", Summary: summary, list: true, read: read}
}

// A lane identifies a TLC track of a cut. The segments of a track may not overlap, so a
// layer gets a second lane for its transitions, and more if it holds nested layers.
type lane struct {
	layer int
	mixed bool
	depth int
}

func (l lane) name() string {
	name := "V" + strconv.Itoa(l.layer)
	if l.mixed {
		name += " transitions"
	}
	if l.depth > 0 {
		name += " (" + strconv.Itoa(l.depth+1) + ")"
	}
	return name
}

func (l lane) compare(o lane) int {
	return cmp.Or(cmp.Compare(l.layer, o.layer), cmp.Compare(l.name(), o.name()))
}

func cutTracks(cut *markers.Cut) ([]*tlc.Track, error) {
	slices.SortStableFunc(cut.Shots, func(a, b markers.Shot) int { return cmp.Compare(a.Start, b.Start) })
	segments := map[lane][]tlc.Segment{}
	ends := map[lane]int64{}
	for _, shot := range cut.Shots {
		more := segmentsOf(shot, cut.EditRate)
		if len(more) == 0 {
			continue
		}
		l := lane{layer: shot.Layer, mixed: shot.Mixed}
		for segments[l] != nil && ends[l] > shot.Start {
			l.depth++
		}
		segments[l] = append(segments[l], more...)
		ends[l] = shot.End
		if len(segments) > maxLanes {
			return nil, shot.Place.Failf("the cut is past the limit of %d picture layers", maxLanes).
				Advise("flatten it")
		}
	}
	var tracks []*tlc.Track
	for i, l := range slices.SortedFunc(maps.Keys(segments), lane.compare) {
		track := &tlc.Track{ID: uint32(i + 1), Name: l.name(), EditRate: cut.EditRate, Segments: segments[l]}
		tracks = append(tracks, track)
	}
	return tracks, nil
}

// segmentsOf labels a shot. If its speed is not known, only its first frame has a
// timecode, and the rest has the names alone.
func segmentsOf(shot markers.Shot, rate imf.Rate) []tlc.Segment {
	var segments []tlc.Segment
	add := func(start, end int64, items []tlc.Item) {
		if start >= end || len(items) == 0 {
			return
		}
		s := tlc.Segment{Start: start, Duration: new(end - start), Label: &tlc.Label{Items: items}, Place: shot.Place}
		if shot.Event != "" {
			s.Comment = "Event " + shot.Event
		}
		segments = append(segments, s)
	}
	names := nameItems(shot)
	timecodeEnd := shot.End
	switch {
	case shot.Source.Base == 0:
		timecodeEnd = shot.Start
	case shot.Speed == nil:
		timecodeEnd = min(shot.Start+1, shot.End)
		shot.Speed = big.NewRat(1, 1)
	}
	if timecodeEnd > shot.Start {
		add(shot.Start, timecodeEnd, append([]tlc.Item{timecodeItem(shot, timecodeEnd-shot.Start, rate)}, names...))
	}
	add(timecodeEnd, shot.End, names)
	return segments
}

// nameItems puts the reel first, since the timecode is that of the reel.
func nameItems(shot markers.Shot) []tlc.Item {
	var items []tlc.Item
	for _, name := range slices.Compact([]string{shot.Reel, shot.Clip}) {
		if name != "" {
			items = append(items, &tlc.SourceName{Name: name})
		}
	}
	if shot.File != "" {
		items = append(items, &tlc.SourceIdentifier{Identifier: shot.File, Kind: "file"})
	}
	return items
}

// timecodeItem returns the timecode of a shot. It states a change of speed in one of two
// ways (ST 2134 4.17): a whole number of frames for each frame of the cut, or else
// one frame at a time at another rate.
func timecodeItem(shot markers.Shot, length int64, rate imf.Rate) *tlc.BasicTimecode {
	t := &tlc.BasicTimecode{Start: shot.Source.Frames, Base: uint16(shot.Source.Base), Drop: shot.Source.Drop}
	perSecond := new(big.Rat).Quo(shot.Speed, shot.SourceRate.Seconds(1))
	perFrame := new(big.Rat).Mul(perSecond, rate.Seconds(1))
	amount := int64(shot.Speed.Sign())
	switch {
	case shot.Speed.Cmp(big.NewRat(1, 1)) == 0:
		t.Rate = shot.SourceRate
	case perFrame.IsInt():
		t.Rate = rate
		amount = perFrame.Num().Int64()
	default:
		perSecond.Abs(perSecond)
		t.Rate = imf.Rate{Num: perSecond.Num().Int64(), Den: perSecond.Denom().Int64()}
	}
	// Rounding the negative length down rounds the length up.
	if negated, _, err := rate.Floor(-length, t.Rate); err == nil {
		t.Duration = new(-negated)
	}
	if amount != 1 {
		defaults, _ := tlc.Effective(t)
		t.Increment = defaults.Increment
		t.Increment.Amounts = []int64{amount}
	}
	return t
}
