package markers

import (
	"cmp"
	"io"
	"math/big"
	"strings"

	"github.com/go-json-experiment/json/jsontext"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/jsonscan"
	"github.com/imf-tev/imf-tev/internal/source"
	"github.com/imf-tev/imf-tev/internal/text"
)

// An otioItem has what we need of a timeline, stack, track, clip, gap, effect
// or media reference.
type otioItem struct {
	schema      string // without its version
	line        int
	start       otioTime   // global_start_time
	trimmed     *otioRange // source_range
	available   *otioRange
	plays       *otioRange // set by measure
	speed       *big.Rat   // time_scalar
	active      string     // the key of media that is in use
	fromResolve bool       // its metadata has DaVinci Resolve's key
	media       map[string]*otioItem
	children    []*otioItem
	effects     []*otioItem
	markers     []*otioMarker

	// Only the labels of a cut need the rest.
	name, kind          string
	reel                string // as the EDL adapter keeps it
	url                 string // target_url
	disabled            bool
	reference           *otioItem // the media that is in use
	inOffset, outOffset otioTime
}

type otioTime struct {
	seconds *big.Rat // nil if absent
	rate    imf.Rate
}

type otioRange struct{ start, length otioTime }

// An otioParser reads JSON members in any order. It keeps the first error.
type otioParser struct {
	d      *jsonscan.Decoder
	rates  map[string]imf.Rate
	weight int // of the items and metadata, which take more room than their text
	err    error
}

func parseOTIO(l *list) (*otioItem, error) {
	if l.src.Size > source.MaxText {
		return nil, l.errorf(0, "%d bytes is past the limit of %d MiB for this kind of file",
			l.src.Size, source.MaxText>>20).Advise("split it")
	}
	r, _, err := text.OpenStrict(l.src, l.env)
	if err != nil {
		return nil, err
	}
	d := newOTIODecoder(l.src.Name, r)
	p := &otioParser{d: d, rates: map[string]imf.Rate{}}
	root := p.item()
	if p.err != nil {
		return nil, p.err
	}
	if _, err := d.ReadToken(); err != io.EOF {
		return nil, cmp.Or(err, d.Place().Failf("more follows the timeline").Advise("keep one timeline in a file"))
	}
	return root, nil
}

func (p *otioParser) fail(format string, args ...any) {
	if p.err == nil {
		p.err = p.d.Place().Failf(format, args...).Advise("export the timeline again")
	}
}

// weigh counts n bytes of memory against the limit for one list.
func (p *otioParser) weigh(n int) {
	p.weight += n
	if p.weight > maxWeight && p.err == nil {
		p.err = p.d.Place().Failf("the timeline's items and metadata are past the limit of %d MiB", maxWeight>>20).
			Advise("split it")
	}
}

func (p *otioParser) next() (kind jsontext.Kind, text []byte) {
	if p.err != nil {
		return 0, nil
	}
	kind, text, p.err = p.d.Next()
	if p.err == io.EOF {
		p.err = p.d.Place().Failf("the file is empty").Advise("export the timeline again")
	}
	return kind, text
}

func (p *otioParser) skip() {
	if p.err == nil {
		p.err = p.d.SkipValue()
	}
}

// open reads the start of an object or an array, and reports false for null.
func (p *otioParser) open(want jsontext.Kind) bool {
	kind, _ := p.next()
	if kind != want && kind != 'n' {
		p.fail("OpenTimelineIO has %s here", want)
	}
	return p.err == nil && kind == want
}

// object calls member for each member, which must read its value. It reports false
// for null.
func (p *otioParser) object(member func(name string)) bool {
	if !p.open('{') {
		return false
	}
	for {
		kind, name := p.next()
		if p.err != nil || kind == '}' {
			return p.err == nil
		}
		member(string(name))
	}
}

// hasMember passes over a value, and reports whether it is an object with a member.
func (p *otioParser) hasMember(want string) (found bool) {
	p.members(func(name string) {
		found = found || name == want
		p.skip()
	})
	return found
}

func (p *otioParser) array(element func()) {
	if p.open('[') {
		for p.err == nil && p.d.PeekKind() != ']' {
			element()
		}
		p.next()
	}
}

// scalar returns a string, number or boolean as text, and nothing for the rest.
func (p *otioParser) scalar() string {
	if kind := p.d.PeekKind(); kind == '{' || kind == '[' {
		p.skip()
		return ""
	}
	kind, text := p.next()
	if kind == 't' || kind == 'f' {
		return kind.String()
	}
	return string(text)
}

// item reads any object of the timeline; null gives an empty one.
func (p *otioParser) item() *otioItem {
	it := new(otioItem)
	p.weigh(markerWeight)
	items := func(to *[]*otioItem) {
		p.array(func() {
			if child := p.item(); child.schema != "" {
				*to = append(*to, child)
			} else {
				p.fail("this item has no OTIO_SCHEMA")
			}
		})
	}
	p.object(func(name string) {
		switch name {
		case "OTIO_SCHEMA":
			it.schema, _, _ = strings.Cut(p.scalar(), ".")
			if it.schema == "Sequence" {
				it.schema = "Track" // its former name
			}
			it.line = p.d.Place().Line
		case "global_start_time":
			it.start = p.time(p.fail)
		case "source_range":
			it.trimmed = p.timeRange(p.fail)
		case "available_range":
			// Stills and generators may have no end, and few clips need this range.
			it.available = p.timeRange(ignoreFailure)
		case "time_scalar":
			it.speed = otioDecimal(p.scalar(), p.fail)
		case "metadata":
			p.itemMetadata(it)
		case "name":
			it.name = p.scalar()
		case "kind":
			it.kind = p.scalar()
		case "enabled":
			it.disabled = p.scalar() == "false"
		case "target_url", "target_url_base":
			it.url = p.scalar()
		case "in_offset":
			it.inOffset = p.time(ignoreFailure)
		case "out_offset":
			it.outOffset = p.time(ignoreFailure)
		case "active_media_reference_key":
			it.active = p.scalar()
		case "media_reference":
			it.reference = p.item()
		case "media_references":
			it.media = map[string]*otioItem{}
			p.object(func(key string) { it.media[key] = p.item() })
		case "tracks":
			it.children = append(it.children, p.item())
		case "children":
			items(&it.children)
		case "effects":
			items(&it.effects)
		case "markers":
			p.array(func() { it.markers = append(it.markers, p.marker()) })
		default:
			p.skip()
		}
	})
	it.reference = cmp.Or(it.media[it.active], it.reference)
	if it.reference != nil {
		it.available = it.reference.available
	}
	return it
}

func (p *otioParser) itemMetadata(it *otioItem) {
	p.members(func(name string) {
		it.fromResolve = it.fromResolve || name == "Resolve_OTIO"
		if name != "cmx_3600" {
			p.skip()
			return
		}
		p.members(func(name string) {
			value := p.scalar()
			if name == "reel" {
				it.reel = value
			}
		})
	})
}

// members is like object for a value that may be anything else, which it skips.
func (p *otioParser) members(member func(name string)) {
	if p.d.PeekKind() == '{' {
		p.object(member)
	} else {
		p.skip()
	}
}
