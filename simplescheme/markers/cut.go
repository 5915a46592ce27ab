package markers

import (
	"math"
	"math/big"
	"strings"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imf/timecode"
	"github.com/imf-tev/imf-tev/simplescheme"
)

// A Cut is the picture of an edit: which source plays when.
type Cut struct {
	EditRate imf.Rate
	Shots    []Shot

	// Fields are those that [Read] gives a document of the same list, in which
	// [StartOf] finds the timecode of time zero.
	Fields simplescheme.Fields
}

// A Shot is a stretch of a cut that comes from one source at one speed.
type Shot struct {
	Start, End int64  // in edit units of the Cut, from time zero; End is after the last
	Layer      int    // the picture track, from 1 at the bottom
	Event      string // its number in an EDL

	// Mixed marks the further source of a dissolve or a wipe, which plays beside
	// another Shot of its Layer.
	Mixed bool

	Reel, Clip, File string // each may be empty

	// Source is the timecode of the first frame, with a Base of 0 if that is not
	// known. It advances at SourceRate times Speed, which is 0 for a freeze,
	// negative in reverse, and nil if it is not known.
	Source     timecode.Timecode
	SourceRate imf.Rate
	Speed      *big.Rat

	Place imf.Place
}

// ReadCut returns the shots of an [EDL] or an [OTIO] timeline. Their record times
// are read as [Read] reads those of markers. Black and gaps give no Shot.
func ReadCut(src imf.Source, format Format, opt Options, env imf.Env) (*Cut, error) {
	if report := env.OnReading; report != nil {
		env.OnReading = func(r imf.Reading) {
			r.Shots = true
			report(r)
		}
	}
	l := newList(src, opt, env)
	var reader cutReader
	var err error
	switch format {
	case EDL:
		c := &edlCut{edl: edl{list: l}}
		reader = c
		err = fromText(c.readEvents)(l)
	case OTIO:
		c := &otioCut{otioWalk: otioWalk{list: l}}
		reader = c
		err = c.readClips()
	default:
		return nil, l.errorf(0, "the format %.40s has no shots", format).
			Advise("use an EDL or an OpenTimelineIO timeline")
	}
	if err != nil {
		return nil, err
	}
	if len(l.marks) == 0 {
		return nil, l.errorf(0, "the list has no picture that comes from a source").
			Advise("export the cut with its video tracks")
	}
	r, err := l.read()
	if err != nil {
		return nil, err
	}
	l.notes = notes{file: src.Name} // those so far are reported
	cut := &Cut{EditRate: r.editRate, Shots: reader.shots(r), Fields: r.originFields()}
	l.notes.Report(env)
	return cut, nil
}

// A cutReader has given its list a mark for each stretch of picture.
type cutReader interface {
	// shots is called once the reading has placed those marks.
	shots(*reading) []Shot
}

// A record is where a mark of a cut lies on the timeline: an EDL's record in and out.
type record struct{ start, end int64 }

func (r *reading) record(mark int) record {
	at := r.placements[mark] // such a mark has both ends
	return record{at.start.n, at.end.n}
}

var normalSpeed = big.NewRat(1, 1)

// storable reports whether speed times rate fits two terms of 32 bits, as the rate
// of a stored timecode must.
func storable(speed *big.Rat, rate imf.Rate) bool {
	r := over(speed, rate.Seconds(1))
	limit := big.NewInt(math.MaxInt32)
	return r.Num().CmpAbs(limit) <= 0 && r.Denom().Cmp(limit) <= 0
}

// nearestFraction returns the multiple of 1/parts that is nearest to x.
func nearestFraction(x *big.Rat, parts int64) *big.Rat {
	scaled := plus(times(x, big.NewRat(parts, 1)), big.NewRat(1, 2))
	whole := new(big.Int).Div(scaled.Num(), scaled.Denom())
	return new(big.Rat).SetFrac(whole, big.NewInt(parts))
}

func isWithin(a, b, tolerance *big.Rat) bool {
	return new(big.Rat).Abs(minus(a, b)).Cmp(tolerance) <= 0
}

// sourceName cleans a name of a reel, a clip or a file.
func (l *list) sourceName(line int, s string) string { return strings.TrimSpace(l.keep(line, s)) }
