package tlx

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/google/uuid"
)

// An item is one row of the table that drives reading and writing, in JSON and
// in fields. Its first attribute is the required one. A test holds the table
// and the schema of items to the same verdicts.
type item struct {
	name       string
	attributes []attribute
}

// An attribute has one of four accessors: numbers, scalar, flag or text. Its value
// passes in and out as a list of texts, which has one entry unless the value is
// an array.
type attribute struct {
	name string
	want string // the allowed values, for messages

	numbers func(*Attributes) ([]int64, *bool)
	scalar  func(*Attributes) *Optional[int64]
	bounds  []bound // one for each number

	flag func(*Attributes) *Optional[bool]

	text    func(*Attributes) *string
	allowed func(string) bool
	hex     bool // it must be in lower case
}

// A bound is the range of one number.
type bound struct {
	min, max int64
	nonZero  bool
}

const (
	maxCount   = 999_999_999_999_999
	maxSeconds = 1<<48 - 1
	maxName    = 40
)

var (
	int32Bound = bound{min: math.MinInt32, max: math.MaxInt32}
	fraction   = []bound{int32Bound, {math.MinInt32, math.MaxInt32, true}}
)

const (
	wantFlag     = "true or false"
	wantFraction = "[numerator, denominator] in 32 bits, the second not 0"
	wantByte     = "a string of 2 hex digits"
	wantModulus  = `one of "24", "25", "30", "48", "50", "60", "72", "96", "100", "120 (24x5)" and "120 (30x4)"`
)

var items = []item{
	{"TLXptpTimestamp", []attribute{
		{name: "ptpTime", want: "[seconds in 48 bits, nanoseconds]",
			bounds:  []bound{{max: maxSeconds}, {max: 999_999_999}},
			numbers: func(a *Attributes) ([]int64, *bool) { return a.PTPTime.Value[:], &a.PTPTime.Set }},
		{name: "localOffset", want: "whole seconds in 32 bits", bounds: []bound{int32Bound},
			scalar: func(a *Attributes) *Optional[int64] { return &a.LocalOffset }},
		{name: "isLeapSecond", want: wantFlag, flag: func(a *Attributes) *Optional[bool] { return &a.IsLeapSecond }},
	}},
	{"TLXmediaCount", []attribute{
		{name: "count", want: "a whole number from 0, of at most 15 digits", bounds: []bound{{max: maxCount}},
			scalar: func(a *Attributes) *Optional[int64] { return &a.Count }},
		{name: "rate", want: wantFraction, bounds: fraction,
			numbers: func(a *Attributes) ([]int64, *bool) { return a.Rate.Value[:], &a.Rate.Set }},
	}},
	{"TLXmediaUnitInterval", []attribute{
		{name: "interval", want: wantFraction, bounds: fraction,
			numbers: func(a *Attributes) ([]int64, *bool) { return a.Interval.Value[:], &a.Interval.Set }},
	}},
	{"TLXuniqueSourceID", []attribute{
		{name: "sourceID", want: "a UUID other than nil, with hyphens", hex: true, allowed: isSourceID,
			text: func(a *Attributes) *string { return &a.SourceID }},
	}},
	{"TLXsourceName", []attribute{
		{name: "name", want: "a string of 1 to 40 characters", allowed: isName,
			text: func(a *Attributes) *string { return &a.Name }},
	}},
	{"TLXst12", []attribute{
		{name: "timeAddress", want: "[hours, minutes, seconds, frames], with frames below 30",
			bounds:  []bound{{max: 23}, {max: 59}, {max: 59}, {max: 29}},
			numbers: func(a *Attributes) ([]int64, *bool) { return a.TimeAddress.Value[:], &a.TimeAddress.Set }},
		{name: "dropFrame", want: wantFlag, flag: func(a *Attributes) *Optional[bool] { return &a.DropFrame }},
		{name: "colorFrame", want: wantFlag, flag: func(a *Attributes) *Optional[bool] { return &a.ColorFrame }},
		{name: "fieldMark", want: wantFlag, flag: func(a *Attributes) *Optional[bool] { return &a.FieldMark }},
		{name: "subFrame", want: `a string from "00" to "1f"`, hex: true, allowed: isSubFrame,
			text: func(a *Attributes) *string { return &a.SubFrame }},
		{name: "modulus", want: wantModulus, allowed: isModulus,
			text: func(a *Attributes) *string { return &a.Modulus }},
		{name: "binaryGroups", want: "a string of 8 hex digits", hex: true, allowed: isBinaryGroups,
			text: func(a *Attributes) *string { return &a.BinaryGroups }},
		{name: "bgFlags", want: `a string from "0" to "7"`, allowed: isBGFlags,
			text: func(a *Attributes) *string { return &a.BGFlags }},
		{name: "DBB1", want: wantByte, hex: true, allowed: isByte,
			text: func(a *Attributes) *string { return &a.DBB1 }},
		{name: "DBB2", want: wantByte, hex: true, allowed: isByte,
			text: func(a *Attributes) *string { return &a.DBB2 }},
	}},
}

func isHex(s string, digits int) bool {
	isOther := func(r rune) bool { return (r < '0' || r > '9') && (r < 'a' || r > 'f') }
	return len(s) == digits && !strings.ContainsFunc(s, isOther)
}

func isByte(s string) bool         { return isHex(s, 2) }
func isSubFrame(s string) bool     { return isHex(s, 2) && s < "20" }
func isBinaryGroups(s string) bool { return isHex(s, 8) }
func isBGFlags(s string) bool      { return isHex(s, 1) && s < "8" }

func isModulus(s string) bool {
	_, ok := countingOf(s)
	return ok
}

func isName(s string) bool {
	return s != "" && utf8.ValidString(s) && utf8.RuneCountInString(s) <= maxName
}

func isSourceID(s string) bool {
	id, err := uuid.Parse(s)
	return err == nil && id != uuid.Nil && len(s) == 36 && s == strings.ToLower(s)
}

func findItem(name string) *item {
	if i := slices.IndexFunc(items, func(it item) bool { return it.name == name }); i >= 0 {
		return &items[i]
	}
	return nil
}

// required returns the attribute without which the item is not present.
func (it *item) required() *attribute { return &it.attributes[0] }

func (it *item) find(name string) *attribute {
	for i := range it.attributes {
		if it.attributes[i].name == name {
			return &it.attributes[i]
		}
	}
	return nil
}

func (it *item) incomplete() error {
	return fmt.Errorf("%s lacks its attribute %s", it.name, it.required().name)
}

func (a *attribute) invalid() error { return fmt.Errorf("%s must be %s", a.name, a.want) }

func (a *attribute) present(in *Attributes) bool {
	switch {
	case a.numbers != nil:
		_, set := a.numbers(in)
		return *set
	case a.scalar != nil:
		return a.scalar(in).Set
	case a.flag != nil:
		return a.flag(in).Set
	}
	return *a.text(in) != ""
}

// get appends the texts of an attribute that is present.
func (a *attribute) get(texts []string, in *Attributes) []string {
	switch {
	case a.numbers != nil:
		values, _ := a.numbers(in)
		for _, n := range values {
			texts = append(texts, strconv.FormatInt(n, 10))
		}
		return texts
	case a.scalar != nil:
		return append(texts, strconv.FormatInt(a.scalar(in).Value, 10))
	case a.flag != nil:
		return append(texts, strconv.FormatBool(a.flag(in).Value))
	}
	return append(texts, *a.text(in))
}

// set gives the attribute a value. It reports false if the texts are not an allowed one.
func (a *attribute) set(in *Attributes, texts []string) bool {
	if len(texts) != max(len(a.bounds), 1) {
		return false
	}
	switch {
	case a.numbers != nil:
		values, set := a.numbers(in)
		*set = true
		for i, b := range a.bounds {
			if !b.parse(&values[i], texts[i]) {
				return false
			}
		}
		return true
	case a.scalar != nil:
		n := a.scalar(in)
		n.Set = true
		return a.bounds[0].parse(&n.Value, texts[0])
	case a.flag != nil:
		*a.flag(in) = Some(texts[0] == "true")
		return texts[0] == "true" || texts[0] == "false"
	}
	*a.text(in) = texts[0]
	return a.allowed(texts[0])
}

func (b bound) parse(n *int64, s string) bool {
	v, err := strconv.ParseInt(s, 10, 64)
	*n = v
	return err == nil && b.min <= v && v <= b.max && (v != 0 || !b.nonZero)
}
