package tlcbridge

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math/big"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/testkit"
	"github.com/imf-tev/imf-tev/simplescheme"
	"github.com/imf-tev/imf-tev/tlcbridge/internal/schemetest"
	"github.com/imf-tev/imf-tev/tlcbridge/tlx"
)

// A tlxCamera labels frames as a device would, by counting on from each to the
// next. It shares no arithmetic with the code that it tests.
type tlxCamera struct {
	rate            imf.Rate
	modulus         string
	addresses, each int // addresses in a second, and frames in each
	drop, unmarked  bool
	address         [4]int
	sub             int
	count           int64
	frame           int64 // since the PTP epoch
	name            string
}

func (c *tlxCamera) label() string {
	ns := new(big.Int).Mul(big.NewInt(c.frame), big.NewInt(c.rate.Den*1e9))
	seconds, nanos := new(big.Int).DivMod(ns.Div(ns, big.NewInt(c.rate.Num)), big.NewInt(1e9), new(big.Int))
	var flags string
	if c.drop {
		flags = `,"dropFrame":true`
	}
	switch {
	case c.each == 1 || c.unmarked:
	case c.each == 2:
		flags += fmt.Sprintf(`,"fieldMark":%t`, c.sub == 1)
	case c.each == 5:
		flags += fmt.Sprintf(`,"subFrame":"%02x"`, c.sub<<2)
	default:
		flags += fmt.Sprintf(`,"subFrame":"%02x"`, c.sub<<3)
	}
	a := c.address
	const format = `{"TLXptpTimestamp":{"ptpTime":[%d,%d]},"TLXmediaCount":{"count":%d,"rate":[%d,%d]},` +
		`"TLXsourceName":{"name":%q},"TLXst12":{"timeAddress":[%d,%d,%d,%d]%s,"modulus":%q}}` + "\n"
	return fmt.Sprintf(format, seconds, nanos, c.count, c.rate.Num, c.rate.Den, c.name, a[0], a[1], a[2], a[3], flags,
		c.modulus)
}

func (c *tlxCamera) shoot(frames int) []string {
	var labels []string
	for range frames {
		labels = append(labels, c.label())
		c.count, c.frame = c.count+1, c.frame+1
		c.sub = (c.sub + 1) % c.each
		if c.sub > 0 {
			continue
		}
		limits := [4]int{24, 60, 60, c.addresses}
		for i := 3; i >= 0; i-- {
			c.address[i] = (c.address[i] + 1) % limits[i]
			if c.address[i] > 0 {
				break
			}
		}
		if a := &c.address; c.drop && a[3] == 0 && a[2] == 0 && a[1]%10 != 0 {
			a[3] = 2
		}
	}
	return labels
}

func tlxCameras() []tlxCamera {
	whole := func(n int64) imf.Rate { return imf.Rate{Num: n, Den: 1} }
	slow := func(n int64) imf.Rate { return imf.Rate{Num: n * 1000, Den: 1001} }
	cameras := []tlxCamera{
		{rate: slow(30), modulus: "30", addresses: 30, each: 1, drop: true},
		{rate: slow(30), modulus: "30", addresses: 30, each: 1},
		{rate: slow(24), modulus: "24", addresses: 24, each: 1},
		{rate: whole(25), modulus: "25", addresses: 25, each: 1},
		{rate: whole(50), modulus: "50", addresses: 25, each: 2},
		{rate: whole(50), modulus: "50", addresses: 25, each: 2, unmarked: true, sub: 1},
		{rate: slow(60), modulus: "60", addresses: 30, each: 2, drop: true},
		{rate: slow(60), modulus: "30", addresses: 30, each: 2, drop: true},
		{rate: whole(72), modulus: "72", addresses: 24, each: 3},
		{rate: whole(96), modulus: "96", addresses: 24, each: 4},
		{rate: whole(100), modulus: "100", addresses: 25, each: 4, sub: 3},
		{rate: slow(120), modulus: "120 (30x4)", addresses: 30, each: 4, drop: true},
		{rate: slow(120), modulus: "120 (24x5)", addresses: 24, each: 5},
	}
	for i := range cameras {
		c := &cameras[i]
		c.address = [4]int{23, 59, 58, 0}
		c.name = "A"
		c.frame = 1772618437*c.rate.Num/c.rate.Den + int64(i)
	}
	return cameras
}

func tlxConvert(t testing.TB, labels string, rate imf.Rate, env imf.Env) *simplescheme.Document {
	t.Helper()
	doc, err := FromTLX(imf.NewSource("labels", []byte(labels)), rate, env)
	testkit.NoError(t, err)
	return doc
}

func tlxWritten(t testing.TB, doc *simplescheme.Document, env imf.Env) string {
	t.Helper()
	var b bytes.Buffer
	testkit.NoError(t, WriteTLX(&b, doc, env))
	return b.String()
}

// tlxOutline gives "start-end label" for each event.
func tlxOutline(t testing.TB, doc *simplescheme.Document) string {
	t.Helper()
	var parts []string
	for _, e := range schemetest.Events(t, doc) {
		parts = append(parts, fmt.Sprintf("%s-%s %s", e.Start, e.End, e.Summary()))
	}
	return strings.Join(parts, " | ")
}

// A take through midnight and the next minute is one event, which gives back
// every label.
func TestTLXCollapses(t *testing.T) {
	for i, c := range tlxCameras() {
		frames := 63 * c.addresses * c.each
		if testing.Short() {
			frames /= 21
		}
		labels := strings.Join(c.shoot(frames), "")
		env, found := testkit.Env("")
		form := []simplescheme.Form{simplescheme.XML, simplescheme.JSON}[i%2]
		doc := schemetest.Through(t, tlxConvert(t, labels, imf.Rate{}, env), form)
		got := tlxOutline(t, doc)
		if strings.Contains(got, "|") || !strings.HasPrefix(got, fmt.Sprintf("0-%d 23:59:58", frames)) ||
			doc.EditRate != c.rate {
			t.Errorf("%s at %s: got %.300s", c.modulus, c.rate, got)
		}
		if tlxWritten(t, doc, env) != labels || len(*found) > 0 {
			t.Errorf("%s at %s: the labels differ, or there are notes: %v", c.modulus, c.rate, *found)
		}
	}
}

func TestTLXDoesNotDrift(t *testing.T) {
	c := tlxCameras()[0]
	c.address = [4]int{}
	labels := strings.Join(c.shoot(3), "")
	const day = 2589408 // frames of drop-frame timecode
	c.count, c.frame, c.address = c.count+day, c.frame+day, [4]int{0, 0, 0, 3}
	got := tlxOutline(t, tlxConvert(t, labels+c.label(), imf.Rate{}, imf.Env{}))
	if strings.Contains(got, "|") || !strings.HasPrefix(got, "0-2589412 ") {
		t.Errorf("got %s", got)
	}
}

// Whatever is cut out of random takes, at any document rate, holds the labels of
// just those frames.
func TestTLXCutAgreesWithFrames(t *testing.T) {
	rng := rand.New(rand.NewPCG(2120, 1))
	for range 150 {
		cameras := tlxCameras()
		c := cameras[rng.IntN(len(cameras))]
		c.shoot(rng.IntN(7))
		c.count = 0
		labels := c.shoot(10 + rng.IntN(300))
		doc := tlxConvert(t, strings.Join(labels, ""), imf.Rate{Num: 48000, Den: 1}, imf.Env{})
		e := schemetest.Events(t, doc)[0]

		// Two cuts, in thirds of a frame, so that phases add up.
		thirds := imf.Rate{Num: 3 * c.rate.Num, Den: c.rate.Den}
		head := rng.Int64N(3 * int64(len(labels)))
		length, first := 1+rng.Int64N(3*int64(len(labels))-head), rng.Int64N(head+1)
		want := testkit.Must(LabelAt(e, thirds.Seconds(head)))
		e = testkit.Must(Cut(e, thirds.Seconds(first), nil))
		e = testkit.Must(Cut(e, thirds.Seconds(head-first), thirds.Seconds(length)))
		doc.Events = simplescheme.EventsOf(e)
		got := tlxWritten(t, doc, imf.Env{})
		if got != strings.Join(labels[head/3:(head+length+2)/3], "") || e.Summary() != want {
			t.Fatalf("%s at %s, %d+%d thirds: got %s and %.400s", c.modulus, c.rate, head, length, e.Summary(), got)
		}
	}
}

func TestTLXPlacement(t *testing.T) {
	count := func(n int, name string) string {
		return fmt.Sprintf(`{"TLXmediaCount":{"count":%d,"rate":[25,1]},"TLXsourceName":{"name":%q}}`, n, name)
	}
	code := func(h, m, s, f int) string {
		return fmt.Sprintf(`{"TLXst12":{"timeAddress":[%d,%d,%d,%d]}}`, h, m, s, f)
	}
	ptp := func(s, ms int) string { return fmt.Sprintf(`{"TLXptpTimestamp":{"ptpTime":[%d,%d]}}`, s, ms*1e6) }
	lapse := func(n int) string {
		return fmt.Sprintf(`{"TLXmediaCount":{"count":%d,"rate":[1000,1]},`+
			`"TLXmediaUnitInterval":{"interval":[3,1]}}`, n)
	}
	varying := func(n, den int) string {
		return fmt.Sprintf(`{"TLXmediaCount":{"count":%d},"TLXmediaUnitInterval":{"interval":[1,%d]}}`, n, den)
	}
	audio := func(n, f int) string {
		return fmt.Sprintf(`{"TLXmediaCount":{"count":%d,"rate":[48000,1]},`+
			`"TLXst12":{"timeAddress":[1,0,0,%d],"modulus":"25"}}`, n, f)
	}
	for name, c := range map[string]struct {
		labels string
		rate   int64
		want   string
		notes  []*rule.Rule
	}{
		"sparse by count": {count(0, "A") + count(25, "A") + count(100, "B") + count(150, "B"), 0,
			"0-100 0 A | 100-151 100 B", []*rule.Rule{rule.TLXInferred}},
		"starts late": {count(240, "A"), 0, "240-241 240 A", []*rule.Rule{rule.TLXPlaced}},
		"a free-running count": {count(1e6, "A") + count(1e6+1, "A"), 0, "0-2 1000000 A",
			[]*rule.Rule{rule.TLXPlaced}},
		"sparse and late": {count(50, "A") + count(100, "A"), 0, "50-101 50 A",
			[]*rule.Rule{rule.TLXPlaced, rule.TLXInferred}},
		"the name is omitted": {`{"TLXsourceName":{"name":"A"},` + code(1, 0, 0, 0)[1:] + code(1, 0, 1, 0) +
			code(1, 0, 2, 0), 25, "0-51 01:00:00:00 A", []*rule.Rule{rule.TLXInferred}},
		"nothing passes a jump": {`{"TLXst12":{"timeAddress":[1,0,0,0]},` + count(0, "A")[1:] + count(25, "B") +
			count(50, "B"), 0, "0-25 01:00:00:00 0 A | 25-51 25 B", []*rule.Rule{rule.TLXInferred}},
		"dense labels are whole": {count(0, "A") + `{"TLXmediaCount":{"count":1}}`, 0, "0-1 0 A | 1-2 1", nil},
		"rescaled":               {count(0, "A") + count(1, "B"), 50, "0-2 0 A | 2-4 1 B", nil},
		"count restarts": {count(0, "A") + count(1, "A") + count(2, "A") + count(0, "B") + count(1, "B"), 0,
			"0-3 0 A | 3-5 0 B", []*rule.Rule{rule.TLXPlaced}},
		"another source": {count(0, "A") + count(1, "A") + count(900, "B") + count(901, "B"), 0,
			"0-2 0 A | 2-4 900 B", []*rule.Rule{rule.TLXPlaced}},
		"labels missing": {count(0, "A") + count(1, "A") + count(5, "A") + count(6, "A"), 0, "0-7 0 A",
			[]*rule.Rule{rule.TLXInferred}},
		"two sources": {count(0, "A") + count(0, "B") + count(1, "A") + count(1, "B") + count(2, "A"), 0,
			"0-3 0 A | 0-2 0 B", nil},
		"timecode jumps": {code(1, 0, 0, 23) + code(1, 0, 0, 24) + code(1, 0, 1, 0) + code(9, 0, 0, 0), 25,
			"0-3 01:00:00:23 | 3-4 09:00:00:00", []*rule.Rule{rule.TLXPlaced}},
		"past midnight": {code(23, 59, 58, 0) + code(0, 0, 0, 0) + code(0, 0, 2, 0), 25, "0-101 23:59:58:00",
			[]*rule.Rule{rule.TLXInferred}},
		"sparse by time": {ptp(60, 0) + ptp(62, 0) + ptp(64, 40), 25, "0-102 1970-01-01T00:01:00.000000000 TAI",
			[]*rule.Rule{rule.TLXInferred}},
		"roundings do not add up": {ptp(0, 0) + ptp(1, 15) + ptp(2, 30), 25,
			"0-25 1970-01-01T00:00:00.000000000 TAI | 25-51 1970-01-01T00:00:01.015000000 TAI | " +
				"51-52 1970-01-01T00:00:02.030000000 TAI",
			[]*rule.Rule{rule.TLXInferred, rule.TLXPlaced}},
		"count measures time": {lapse(0) + lapse(3000) + lapse(6000), 0, "0-9000 0", nil},
		"count counts units":  {lapse(0) + lapse(1) + lapse(2), 0, "0-3 0", nil},
		"variable rate":       {varying(0, 25) + varying(1, 25) + varying(2, 30), 0, "0-12 0 | 12-17 2", nil},
		"audio samples": {audio(0, 0) + audio(1000, 1) + audio(2000, 1) + audio(3000, 2), 0,
			"0-3001 01:00:00:00 0", []*rule.Rule{rule.TLXInferred}},
		"an extension changes": {`[{"TLXsourceName":{"name":"A"},"lens":{"mm":35}},
			{"lens":{"mm":35},"TLXsourceName":{"name":"A"}},{"lens":{"mm":50}}]`, 25,
			"0-2 A | 2-3 TLX label", nil},
	} {
		env, found := testkit.Env("")
		doc := tlxConvert(t, c.labels, imf.Rate{Num: c.rate, Den: min(c.rate, 1)}, env)
		tlxOutline(t, doc)
		notes := len(*found)
		if got := tlxOutline(t, doc); got != c.want {
			t.Errorf("%s: got %s", name, got)
		}
		isMissing := func(r *rule.Rule) bool { return !found.Has(r) }
		if len(*found) != notes || len(found.Codes()) != len(c.notes) || slices.ContainsFunc(c.notes, isMissing) {
			t.Errorf("%s: the notes are %v", name, *found)
		}
	}
}

// The first label is 5 units late and 5 units are inferred, so both notes have one place and count.
func TestTLXAdvisesAnEntryPointOnlyForALateStart(t *testing.T) {
	const labels = `{"TLXmediaCount":{"count":5,"rate":[25,1]}}{"TLXmediaCount":{"count":11,"rate":[25,1]}}`
	env, found := testkit.Env("")
	tlxOutline(t, tlxConvert(t, labels, imf.Rate{}, env))
	if len(*found) != 2 {
		t.Fatalf("the notes are %v", *found)
	}
	for _, f := range *found {
		if strings.Contains(f.Advice, "first frame") != (f.Code == rule.TLXPlaced.Code) {
			t.Errorf("wrong advice: %v", f)
		}
	}
}

func TestTLXInfersSparseLabels(t *testing.T) {
	c := tlxCameras()[0]
	labels := c.shoot(2001)
	var sparse string
	for i := 0; i < len(labels); i += 100 {
		sparse += labels[i]
	}
	if tlxWritten(t, tlxConvert(t, sparse, imf.Rate{}, imf.Env{}), imf.Env{}) != strings.Join(labels, "") {
		t.Error("the inferred labels are not the camera's")
	}
}

// ST 2120-1 8.2.3 lets a label omit items too, not only whole labels.
func TestTLXInfersOmittedItems(t *testing.T) {
	for _, c := range tlxCameras() {
		if c.unmarked { // only its neighbours show which of a pair a frame is
			continue
		}
		labels := c.shoot(301)
		sparse := labels[0] + labels[1] + labels[2] +
			`{"TLXmediaCount":{"count":100}}{"TLXmediaCount":{"count":200}}{"TLXmediaCount":{"count":300}}`
		if tlxWritten(t, tlxConvert(t, sparse, imf.Rate{}, imf.Env{}), imf.Env{}) != strings.Join(labels, "") {
			t.Errorf("%s at %s: the inferred labels are not the camera's", c.modulus, c.rate)
		}
	}
}

// A list of labels keeps a gap only by its media counts, and never a late start.
func TestTLXReportsLostGaps(t *testing.T) {
	take := func(first int, name string) string {
		c := tlxCameras()[3]
		c.count, c.name = int64(first), name
		return strings.Join(c.shoot(3), "")
	}
	for shifts, want := range map[[2]int64]bool{{0, 0}: false, {0, 4}: false, {0, 9}: true, {5, 5}: true} {
		doc := tlxConvert(t, take(100, "A")+take(107, "B"), imf.Rate{}, imf.Env{})
		events := schemetest.Events(t, doc)
		for i, start := range []int64{shifts[0], shifts[1] + 3} {
			events[i].Start, events[i].End = simplescheme.At(start), simplescheme.At(start+3)
		}
		doc.Events = simplescheme.EventsOf(events...)
		env, found := testkit.Env("")
		tlxWritten(t, doc, env)
		if found.Has(rule.TLXDropped) != want {
			t.Errorf("moved by %v: %v", shifts, *found)
		}
	}
}

func TestTLXBoundsOmittedExtensions(t *testing.T) {
	for n, want := range map[int]string{256: "0-10 0", 257: "0-9 0 | 9-10 9"} {
		labels := `{"TLXmediaCount":{"count":0,"rate":[25,1]}`
		for i := range n {
			labels += fmt.Sprintf(`,"x%d":{"y":1}`, i)
		}
		got := tlxOutline(t, tlxConvert(t, labels+`}{"TLXmediaCount":{"count":9}}`, imf.Rate{}, imf.Env{}))
		if got != want {
			t.Errorf("%d extensions: got %s", n, got)
		}
	}
}

func TestTLXInterleavesSources(t *testing.T) {
	a, b := tlxCameras()[3], tlxCameras()[3]
	b.name = "B"
	var labels string
	for i := range 9 {
		if i == 4 {
			b.name = "C" // the run of A is still open, so the events come out of order
		}
		labels += a.shoot(1)[0] + b.shoot(1)[0]
	}
	got := slices.Collect(strings.Lines(tlxWritten(t, tlxConvert(t, labels, imf.Rate{}, imf.Env{}), imf.Env{})))
	for unit := range slices.Chunk(got, 2) {
		slices.Sort(unit) // the labels of one unit have no order
	}
	if strings.Join(got, "") != labels {
		t.Errorf("got %s", got)
	}
}

func TestTLXRefuses(t *testing.T) {
	const drop = `{"TLXst12":{"timeAddress":[1,0,0,29],"modulus":"30","dropFrame":true}}`
	_, err := FromTLX(imf.NewSource("", []byte(drop)), imf.Rate{}, imf.Env{})
	if !errors.Is(err, ErrNoRate) || !strings.Contains(err.Error(), "option Rate, probably 30000/1001") {
		t.Errorf("no rate: %v", err)
	}
	var crowd string
	for i := range 65 {
		crowd += fmt.Sprintf(`{"TLXmediaCount":{"count":0},"TLXsourceName":{"name":"%d"}}`, i)
	}
	for labels, want := range map[string]string{
		`[]`:                                     "there is no TLX label",
		drop:                                     "modulus 30, which does not fit the rate 25/1",
		crowd:                                    "limit of 64",
		`{"TLXst12":{"timeAddress":[1,0,0,29]}}`: "frames run from 0 to 24",
		`{"TLXmediaCount":{"count":0,"rate":[25,1]}}` + "\n" +
			`{"TLXmediaCount":{"count":1,"rate":[50,1]}}`: "l:2:1: the rate changes from 25/1 to 50/1",
		`{"TLXmediaCount":{"count":0}}{"TLXmediaCount":{"count":90}}{"TLXmediaCount":{"count":50}}`: "sort them",
	} {
		doc, err := FromTLX(imf.NewSource("l", []byte(labels)), imf.Rate{Num: 25, Den: 1}, imf.Env{})
		if err == nil {
			_, err = doc.Collect()
		}
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.80s: got %v, want %s", labels, err, want)
		}
	}
}

func TestTLXBadFields(t *testing.T) {
	doc := tlxConvert(t, `{"TLXmediaCount":{"count":0,"rate":[25,1]}}`, imf.Rate{}, imf.Env{})
	good := schemetest.Events(t, doc)[0]
	for _, c := range [][3]string{
		{"unitRate", "0/1", "unitRate must be"}, {"units", "0", "units must be"},
		{"countStep", "-1", "countStep must be"},
		{"ptpPhase", "3/2", "ptpPhase must be"}, {"first", "", "no item"},
		{"units", "9000000000000000000", "largest count"},
	} {
		e := good
		e.Fields = append(simplescheme.Fields{{Namespace: TLXURI, Name: c[0], Value: c[1]}}, e.Fields...)
		doc.Events = simplescheme.EventsOf(e)
		if err := WriteTLX(io.Discard, doc, imf.Env{}); err == nil || !strings.Contains(err.Error(), c[2]) {
			t.Errorf("%s %s: got %v", c[0], c[1], err)
		}
	}
}

func TestTLXWritesLongRunsSparse(t *testing.T) {
	const labels = `{"TLXmediaCount":{"count":0,"rate":[48000,1]}}` + "\n" +
		`{"TLXmediaCount":{"count":172800000,"rate":[48000,1]}}` + "\n"
	env, found := testkit.Env("")
	got := tlxWritten(t, tlxConvert(t, labels, imf.Rate{}, imf.Env{}), env)
	if got != labels || !found.Has(rule.TLXSparse) {
		t.Errorf("got %.300s, %v", got, *found)
	}
	heavy := strings.NewReplacer("172800000", "200000", "}}",
		`,"note":"`+strings.Repeat("x", 64<<10)+`"}}`).Replace(labels)
	if got := tlxWritten(t, tlxConvert(t, heavy, imf.Rate{}, imf.Env{}), env); got != heavy {
		t.Errorf("large labels took %d bytes", len(got))
	}
}

func TestTLXNamesWhatIsNotWritten(t *testing.T) {
	doc := tlxConvert(t, `{"TLXsourceName":{"name":"A"}}`, imf.Rate{Num: 25, Den: 1}, imf.Env{})
	moved := schemetest.Events(t, doc)[0]
	moved.Start, moved.End = simplescheme.At(10), simplescheme.At(11)
	doc.Events = simplescheme.EventsOf(moved, simplescheme.Event{ID: "other"})
	env, found := testkit.Env("")
	tlxWritten(t, doc, env)
	got := fmt.Sprint(*found)
	if !strings.Contains(got, "hold no label are left out: 1") || !strings.Contains(got, "have no position: 1") {
		t.Errorf("got %s", got)
	}
	doc.Events = nil
	if err := WriteTLX(io.Discard, doc, env); err == nil {
		t.Error("a sequence needs a label")
	}
}

func TestTLXSchemas(t *testing.T) {
	c := tlxCameras()[5]
	c.rate = imf.Rate{Num: 50000, Den: 1001}
	c.frame++
	labels := strings.Join(c.shoot(4), "") +
		`{"TLXptpTimestamp":{"ptpTime":[1,2],"localOffset":-37,"isLeapSecond":false},
		"TLXmediaUnitInterval":{"interval":[1,25]},
		"TLXuniqueSourceID":{"sourceID":"5d0c6a52-8a0e-4f0b-9c57-1b2f3a4c5d6e"},
		"TLXsourceName":{"name":"<\b>","role":"main"},"lens":{"mm":50},
		"TLXst12":{"timeAddress":[1,2,3,4],"dropFrame":false,"colorFrame":true,"fieldMark":false,
		"subFrame":"08","modulus":"120 (30x4)",
		"binaryGroups":"12345678","bgFlags":"1","DBB1":"01","DBB2":"ff"}}`
	doc := tlxConvert(t, labels, imf.Rate{}, imf.Env{})
	events := schemetest.Events(t, doc)
	cut, err := Cut(events[0], big.NewRat(1, 1000), nil)
	testkit.NoError(t, err)
	doc.Events = simplescheme.EventsOf(cut, events[1])
	schemetest.Hold(t, doc, "tlx")
}

func TestTLXSample(t *testing.T) {
	doc, err := FromTLX(testkit.Source(t, testkit.Repo("samples", "labels.tlx.jsonl")), imf.Rate{}, imf.Env{})
	testkit.NoError(t, err)
	const want = "0-50 10:00:00:00 0 2026-03-04T10:00:37.000000000 TAI A001C001 | " +
		"50-75 10:04:30:00 50 2026-03-04T10:05:07.000000000 TAI A001C002"
	if got := tlxOutline(t, doc); got != want {
		t.Errorf("got %s", got)
	}
}

func FuzzFromTLX(f *testing.F) {
	for _, c := range tlxCameras()[4:8] {
		f.Add(strings.Join(c.shoot(3), ""), uint8(0))
	}
	f.Add(`{"TLXmediaCount":{"count":0},"TLXmediaUnitInterval":{"interval":[3,1]}}`+
		`{"TLXmediaCount":{"count":9},"x":{"y":1}}`, uint8(25))
	f.Fuzz(tlxKeepsLabels)
}

// Random mixes of clocks that step, stall, jump and go missing.
func TestTLXKeepsRandomLabels(t *testing.T) {
	rng := rand.New(rand.NewPCG(2120, 2))
	for range 1500 {
		var labels string
		has, interval, modulus := rng.IntN(32), 1+rng.IntN(3), []string{"25", "50", "100"}[rng.IntN(3)]
		var at [3]int
		for range 1 + rng.IntN(8) {
			if rng.IntN(6) == 0 {
				has, interval = has^1<<rng.IntN(5), 1+rng.IntN(3)
			}
			step := []int{1, 1, 1, 0, 2, 30, -3}[rng.IntN(7)]
			for i := range at {
				at[i] = max(at[i]+step+rng.IntN(12)/11, 0)
			}
			labels += fmt.Sprintf(`{"TLXsourceName":{"name":"%d"}`, rng.IntN(5)/4)
			for i, item := range []string{
				fmt.Sprintf(`,"TLXmediaCount":{"count":%d%s}`, at[0], []string{"", `,"rate":[25,1]`}[has>>4]),
				fmt.Sprintf(`,"TLXptpTimestamp":{"ptpTime":[%d,%d]}`, at[1]/25, at[1]%25*40e6+rng.IntN(12)/11),
				fmt.Sprintf(`,"TLXst12":{"timeAddress":[0,0,%d,%d],"modulus":%q}`, at[2]/25, at[2]%25, modulus),
				fmt.Sprintf(`,"TLXmediaUnitInterval":{"interval":[%d,25]}`, interval),
			} {
				labels += strings.Repeat(item, has>>i&1)
			}
			labels += "}\n"
		}
		tlxKeepsLabels(t, labels, 25)
	}
}

// tlxKeepsLabels requires that every label that goes in comes out again, whatever
// else is inferred.
func tlxKeepsLabels(t *testing.T, labels string, rate uint8) {
	src := imf.NewSource("labels", []byte(labels))
	doc, err := FromTLX(src, imf.Rate{Num: int64(rate), Den: int64(min(rate, 1))}, imf.Env{})
	if err != nil {
		return
	}
	events, err := doc.Collect()
	var total int64
	for _, e := range events {
		run, err := parseTLXEvent(e)
		if _, errAt := LabelAt(e, big.NewRat(1, 3)); err != nil || errAt != nil || e.Start.Compare(e.End) >= 0 {
			t.Fatalf("%+v: %v, %v", e, err, errAt)
		}
		total += min(run.Length, 1e6)
	}
	if err != nil || total > 1000 {
		return
	}
	_, _ = ToTLC(doc, imf.Env{}) // it may have nothing to keep, but must not panic
	var b bytes.Buffer
	err = WriteTLX(&b, doc, imf.Env{})
	if errors.Is(err, imf.ErrOverflow) {
		return
	}
	testkit.NoError(t, err)
	var written []simplescheme.Fields
	for l := range tlx.Read(imf.NewSource("written", b.Bytes()), imf.Env{}) {
		written = append(written, tlx.MarshalFields(&l))
	}
	for l := range tlx.Read(src, imf.Env{}) {
		part := tlx.MarshalFields(&l)
		if !slices.ContainsFunc(written, func(whole simplescheme.Fields) bool { return tlxIncludes(whole, part) }) {
			t.Fatalf("%+v is lost from\n%s", l, labels)
		}
	}
}

// tlxIncludes reports whether a label has every attribute and extension of another.
func tlxIncludes(whole, part simplescheme.Fields) bool {
	for _, item := range part {
		for _, member := range item.Fields {
			isMember := func(f simplescheme.Field) bool { return reflect.DeepEqual(f, member) }
			if !slices.ContainsFunc(whole.Get(item.Name).Fields, isMember) {
				return false
			}
		}
	}
	return true
}

func BenchmarkTLX(b *testing.B) {
	for _, n := range []int{20_000, 200_000} {
		c := tlxCameras()[0]
		labels := strings.Join(c.shoot(n), "")
		src := imf.NewSource("labels", []byte(labels))
		b.Run(fmt.Sprint("read/", n), func(b *testing.B) {
			b.SetBytes(src.Size)
			for b.Loop() {
				doc, err := FromTLX(src, imf.Rate{}, imf.Env{})
				if err != nil || len(schemetest.Events(b, doc)) != 1 {
					b.Fatal(err)
				}
			}
		})
		doc := schemetest.Through(b, tlxConvert(b, labels, imf.Rate{}, imf.Env{}), simplescheme.JSON)
		b.Run(fmt.Sprint("write/", n), func(b *testing.B) {
			b.SetBytes(src.Size)
			for b.Loop() {
				testkit.NoError(b, WriteTLX(io.Discard, doc, imf.Env{}))
			}
		})
	}
}
