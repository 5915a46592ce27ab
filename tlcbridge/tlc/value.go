package tlc

import (
	"encoding/hex"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imf/klv"
	"github.com/imf-tev/imf-tev/imf/mxf"
)

// The range of the seconds of a PTP time.
const minInt48, maxInt48 = -1 << 47, 1<<47 - 1

// The codecs of the types that the model uses.
var (
	int8Value   = integer[int8](math.MinInt8, math.MaxInt8)
	int32Value  = integer[int32](math.MinInt32, math.MaxInt32)
	int48Value  = integer[int64](minInt48, maxInt48)
	int64Value  = integer[int64](math.MinInt64, math.MaxInt64)
	uint16Value = integer[uint16](0, math.MaxUint16)
	uint32Value = integer[uint32](0, math.MaxUint32)

	int64Array  = arrayOf(int64Value)
	uint16Array = arrayOf(uint16Value)
	uint32Array = arrayOf(uint32Value)

	framesValue  = wrapped("Frames")
	secondsValue = wrapped("Seconds")
	ptpValue     = codec[PTPCount]{parsePTP, formatPTP}

	textValue     = codec[string]{parseText, formatText}
	tagValue      = scalar(plain, "a tag", parseTag, strings.TrimSpace)
	displayValue  = scalar(plain, "a display format", parseDisplay, strings.TrimSpace)
	schemeValue   = scalar(plain, "a scheme", parseScheme, strings.TrimSpace)
	boolValue     = scalar(boolean, "Yes or No", parseBool, strconv.FormatBool)
	bytesValue    = scalar(plain, "bytes in hexadecimal", withOK(hex.DecodeString), hex.EncodeToString)
	umidValue     = scalar(plain, "a UMID (urn:smpte:umid:...)", withOK(mxf.ParseUMID), mxf.UMID.String)
	labelValue    = scalar(plain, "a label (urn:smpte:ul:...)", parseAUID, mxf.UL.String)
	rationalValue = codec[imf.Rate]{parseRational, formatRational}
	rateValue     = codec[imf.Rate]{parseRate, formatRational}
)

func parseText(p *Property) (string, error) {
	if len(p.Members) > 0 {
		return "", p.place.Failf("%s holds %.60q where a value should be", p.Name, p.Members[0].Name).
			Advise("give it the value alone")
	}
	return p.Value, nil
}

func formatText(_ *arena, s string) Property { return Property{Value: s, shape: plain} }

func parseTag(s string) (string, bool) { return s, true }

func parseScheme(s string) (string, bool) { return schemeName(s), true }

func (p *Property) isNot(want string) error {
	return p.place.Failf("%s is %.60q, which is not %s", p.Name, strings.TrimSpace(p.Value), want).Advise("correct it")
}

// scalar is the codec of a value with no members. want describes it in messages.
func scalar[T any](s shape, want string, parse func(string) (T, bool), format func(T) string) codec[T] {
	return codec[T]{
		parse: func(p *Property) (T, error) {
			text, err := parseText(p)
			v, ok := parse(strings.TrimSpace(text))
			if err == nil && !ok {
				err = p.isNot(want)
			}
			return v, err
		},
		format: func(_ *arena, v T) Property { return Property{Value: format(v), shape: s} },
	}
}

// withOK turns a parser that returns an error into one that reports success.
func withOK[T any](parse func(string) (T, error)) func(string) (T, bool) {
	return func(s string) (T, bool) {
		v, err := parse(s)
		return v, err == nil
	}
}

// integer is the codec of a whole number from least to most.
func integer[T int8 | int32 | int64 | uint16 | uint32](least, most int64) codec[T] {
	want := "a whole number from " + strconv.FormatInt(least, 10) + " to " + strconv.FormatInt(most, 10)
	parse := func(s string) (T, bool) {
		digits, isFloat := strings.CutSuffix(s, ".0") // as programs print floats
		n, err := strconv.ParseInt(digits, 10, 64)
		if isFloat && (n >= 1<<53 || n <= -1<<53) { // a float that large may have been rounded
			return 0, false
		}
		return T(n), err == nil && least <= n && n <= most
	}
	format := func(n T) string { return strconv.FormatInt(int64(n), 10) }
	return scalar(number, want, parse, format)
}

// arrayOf reads elements of any name, or values with white space between them.
func arrayOf[T any](element codec[T]) codec[[]T] {
	return codec[[]T]{
		parse: func(p *Property) ([]T, error) {
			members := slices.Clip(p.Members)
			for word := range strings.FieldsSeq(p.Value) {
				members = append(members, Property{Name: p.Name, Value: word, place: p.place})
			}
			var list []T
			for i := range members {
				v, err := element.parse(&members[i])
				if err != nil {
					return nil, err
				}
				list = append(list, v)
			}
			return list, nil
		},
		format: func(a *arena, list []T) Property {
			p := Property{Members: a.take(len(list))[:len(list)], shape: array}
			for i, v := range list {
				p.Members[i] = element.format(a, v)
				p.Members[i].Name = itemName
			}
			return p
		},
	}
}

// wrapped is the codec of a record of one Int64. It also reads the number alone.
func wrapped(member string) codec[int64] {
	return codec[int64]{
		parse: func(p *Property) (int64, error) {
			if m := p.get(member); m != nil && len(p.Members) == 1 {
				p = m
			}
			return int64Value.parse(p)
		},
		format: func(a *arena, n int64) Property {
			m := int64Value.format(a, n)
			m.Name = member
			return Property{Members: a.one(m), shape: record}
		},
	}
}

func parsePTP(p *Property) (c PTPCount, err error) {
	err = decode(p, &c)
	return c, err
}

func formatPTP(a *arena, c PTPCount) Property {
	return Property{Members: a.encode("", &c).Members, shape: record}
}

// enumeration is the codec of a one-byte type whose names the dictionary has.
func enumeration[T ~uint8](class, property string) codec[T] {
	members := mxf.LookupClass(class).Property(property).Type.Members
	parse := func(s string) (T, bool) {
		for _, m := range members {
			if strings.EqualFold(m.Name, s) {
				return T(m.Value), true
			}
		}
		n, err := strconv.ParseUint(s, 10, 8)
		return T(n), err == nil
	}
	format := func(v T) string {
		for _, m := range members {
			if m.Value == int64(v) {
				return m.Name
			}
		}
		return strconv.Itoa(int(v))
	}
	return scalar(plain, "a name such as "+members[1].Name, parse, format)
}

// parseDisplay also takes the UInt8 of Table 43, as a row of Table 41.
func parseDisplay(s string) (string, bool) {
	switch s {
	case "0":
		return tagUnknown, true
	case "1", "\x01":
		return "ST258", true
	}
	return s, true
}

func parseBool(s string) (value, ok bool) {
	switch strings.ToLower(s) {
	case "1", "1.0", "yes", "true":
		return true, true
	case "0", "0.0", "no", "false":
		return false, true
	}
	return false, false
}

// parseAUID reads a UL, or a UUID, which an AUID stores with its halves swapped.
func parseAUID(s string) (mxf.UL, bool) {
	if strings.HasPrefix(s, "urn:uuid:") {
		id, err := imf.ParseID(s)
		return mxf.UL(append(id[8:], id[:8]...)), err == nil
	}
	return withOK(klv.ParseUL)(s)
}

// parseRational reads "25/1", "25:1", a record of two members, or a rate such
// as "29.97".
func parseRational(p *Property) (imf.Rate, error) {
	num, den := p.get("Numerator"), p.get("Denominator")
	if num != nil && den != nil {
		p = &Property{Name: p.Name, Value: num.Value + "/" + den.Value, place: p.place}
	}
	text, err := parseText(p)
	if err != nil {
		return imf.Rate{}, err
	}
	if i := strings.IndexAny(text, "/:"); i >= 0 {
		num, errNum := strconv.ParseInt(strings.TrimSpace(text[:i]), 10, 32)
		den, errDen := strconv.ParseInt(strings.TrimSpace(text[i+1:]), 10, 32)
		if errNum == nil && errDen == nil {
			return imf.Rate{Num: num, Den: den}, nil
		}
	} else if r, err := imf.ParseRate(text); err == nil && fitsRational(r) {
		return r, nil
	}
	return imf.Rate{}, p.isNot("a ratio of 32-bit numbers such as 30000/1001")
}

func fitsRational(r imf.Rate) bool { return max(r.Num, r.Den) <= math.MaxInt32 }

func parseRate(p *Property) (imf.Rate, error) {
	r, err := parseRational(p)
	if err == nil && !r.Valid() {
		err = p.place.Failf("%s is %s, which is not a rate", p.Name, r).Advise("make both terms positive")
	}
	return r, err
}

func formatRational(_ *arena, r imf.Rate) Property {
	return Property{Value: r.String(), shape: rational}
}
