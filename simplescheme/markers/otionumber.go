package markers

import (
	"bytes"
	"io"
	"math/big"

	"golang.org/x/text/transform"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/jsonscan"
)

// This file reads OpenTimelineIO's numbers and times, which are floats.

// newOTIODecoder returns a decoder that also takes the words which OpenTimelineIO
// writes for floats that JSON lacks. It gives them as strings.
func newOTIODecoder(name string, r io.Reader) *jsonscan.Decoder {
	return jsonscan.New(name, transform.NewReader(r, new(floatQuoter)))
}

const longestFloatWord = "-Infinity"

var floatWords = []string{longestFloatWord, "Infinity", "-Inf", "Inf", "-NaN", "NaN"}

// A floatQuoter puts quotation marks around the floatWords outside strings.
type floatQuoter struct{ inString, escaped bool }

func (q *floatQuoter) Reset() { *q = floatQuoter{} }

func (q *floatQuoter) Transform(dst, src []byte, atEOF bool) (written, read int, err error) {
	for read < len(src) {
		if len(dst)-written < len(longestFloatWord)+2 {
			return written, read, transform.ErrShortDst
		}
		c := src[read]
		switch {
		case q.escaped:
			q.escaped = false
		case c == '"':
			q.inString = !q.inString
		case q.inString:
			q.escaped = c == '\\'
		case c == '-' || c == 'I' || c == 'N':
			if !atEOF && len(src)-read < len(longestFloatWord) {
				return written, read, transform.ErrShortSrc
			}
			if word := floatWord(src[read:]); word != "" {
				written += copy(dst[written:], `"`+word+`"`)
				read += len(word)
				continue
			}
		}
		dst[written] = c
		written++
		read++
	}
	return written, read, nil
}

func floatWord(text []byte) string {
	for _, word := range floatWords {
		if bytes.HasPrefix(text, []byte(word)) {
			return word
		}
	}
	return ""
}

// A failFunc is told why a number or a time cannot be used.
type failFunc func(format string, args ...any)

// ignoreFailure is the failFunc for a time that is not needed.
func ignoreFailure(string, ...any) {}

// otioNumber matches a float, even one written out in full, unless it is vast.
var otioNumber = pattern(`^-?\d{1,40}(\.\d{1,400})?([eE](-\d{1,3}|\+?0?\d{1,2}))?$`)

// otioDecimal reads a number as it is written, to 30 places, or returns nil.
func otioDecimal(s string, fail failFunc) *big.Rat {
	if !otioNumber().MatchString(s) {
		fail("%.40q is not a number that a time can have", s)
		return nil
	}
	r, _ := new(big.Rat).SetString(s)
	const places, bitsOfPlaces = 30, 100
	if r.Denom().BitLen() > bitsOfPlaces {
		r.SetString(r.FloatString(places))
	}
	return r
}

// rate reads a float as the rate that it stands for. 23.976023976023978 is 24000/1001,
// and so is 23.976024627685547, which has been through a float of 32 bits.
func (p *otioParser) rate(s string, fail failFunc) imf.Rate {
	if rate, known := p.rates[s]; known {
		return rate
	}
	r := otioDecimal(s, fail)
	if r == nil {
		return imf.Rate{}
	}
	rate, err := imf.ParseRate(s)
	if err != nil {
		rate, err = imf.ParseRate(r.FloatString(4))
	}
	if err != nil && r.Num().IsInt64() && r.Denom().IsInt64() {
		rate = imf.Rate{Num: r.Num().Int64(), Den: r.Denom().Int64()}
	}
	p.rates[s] = rate
	return rate
}

// time reads a RationalTime. Null, or one that cannot be used, is absent.
func (p *otioParser) time(fail failFunc) (t otioTime) {
	var value *big.Rat
	present := p.object(func(name string) {
		s := p.scalar()
		switch name {
		case "value":
			value = otioDecimal(s, fail)
		case "rate":
			t.rate = p.rate(s, fail)
		}
	})
	switch {
	case !present:
	case value == nil || !t.rate.Valid():
		fail("a RationalTime needs a value and a rate above zero")
	default:
		t.seconds = value.Mul(value, t.rate.Seconds(1))
	}
	return t
}

// timeRange reads a TimeRange. Null, or one that cannot be used, is nil.
func (p *otioParser) timeRange(fail failFunc) *otioRange {
	r := new(otioRange)
	present := p.object(func(name string) {
		switch name {
		case "start_time":
			r.start = p.time(fail)
		case "duration":
			r.length = p.time(fail)
		default:
			p.skip()
		}
	})
	if !present {
		return nil
	}
	if r.start.seconds == nil || r.length.seconds == nil {
		fail("a TimeRange needs a start_time and a duration")
		return nil
	}
	return r
}
