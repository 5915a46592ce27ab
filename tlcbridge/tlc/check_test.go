package tlc

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imf/mxf"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/testkit"
)

func TestFaults(t *testing.T) {
	plant := func(content ...any) testkit.Fault {
		return func(t *testing.T, env imf.Env) {
			record := env.OnFinding
			env.OnFinding = func(f imf.Finding) {
				record(f)
				if f.Place.Line == 0 {
					t.Errorf("no place: %v", f)
				}
			}
			testkit.NoError(t, Check(t.Context(), dms(content...), XML, CheckOptions{}, env))
		}
	}
	good := segmentXML(0, 5, timecodeXML(0))
	withItem := func(item string) testkit.Fault { return plant(trackXML(1, segmentXML(0, 5, item))) }
	ptp := func(rate string, more ...any) string {
		return el("TLC_IEEE1588",
			append(more, el("ItemRate", rate), el("PTP_Time", el("Seconds", 1), el("Nanoseconds", 0)))...)
	}
	testkit.Faults(t, rule.TLC, map[*rule.Rule]testkit.Fault{
		rule.TLCUnreadable:     plant(trackXML(1, good), "<open>"),
		rule.TLCProperty:       withItem(el("TLCSourceName")),
		rule.TLCDataDefinition: plant(trackXML(1, strings.Replace(good, "DescriptiveMetadataTrack", "Picture", 1))),
		rule.TLCComponent:      plant(trackXML(1, good, el("SourceClip"))),
		rule.TLCCopy: plant(trackXML(1,
			derivedXML(2, 0, 5, el("CopiedComponent", strings.ReplaceAll(good, "TLCSegment", "DMSegment"))))),
		rule.TLCOrder:            plant(trackXML(1, segmentXML(9, 1), good)),
		rule.TLCOverlap:          plant(trackXML(1, good, segmentXML(4, 1), segmentXML(5, 1))),
		rule.TLCNegativeDuration: plant(trackXML(1, segmentXML(0, -1))),
		rule.TLCCycle:            plant(trackXML(1, derivedXML(1, 0, 5))),
		rule.TLCUnresolved:       plant(trackXML(1, derivedXML(2, 0, 5))),
		rule.TLCOffset: withItem(timecodeXML(0,
			el("IntervalTimeZone", el("TLCTimeZone", el("TimeZoneOffset", 60))))),
		rule.TLCInterval: withItem(ptp("1000000000/1", el("IntervalCalendar", el("TLCCalendar")))),
		rule.TLCIncrement: withItem(timecodeXML(0, el("IntervalIncrement", el("TLCIncrement",
			el("IncrementProperty", mxf.UL{6}), el("IncrementAmounts", "1"), el("IncrementModuli", "24 60"))))),
		rule.TLCValue:     withItem(strings.Replace(timecodeXML(0), "No", "Yes", 1)),
		rule.TLCClockRate: withItem(ptp("25/1")),
		rule.TLCProfile:   plant(el("DMScheme", BasicTimecodeProfile), trackXML(1, segmentXML(0, 5))),
		rule.TLCProfileUnchecked: plant(el("DMScheme", "urn:smpte:ul:060e2b34.0401010d.0d010401.06030000"),
			trackXML(1, good)),
		rule.TLCExtension: withItem(el("Lens")),
	})
}

func TestValidateGoesOn(t *testing.T) {
	env, found := testkit.Env("")
	empty := el("TLC_NTP")
	src := dms(trackXML(1, segmentXML(0, 5, empty), segmentXML(5, 5, empty), segmentXML(20, 5), segmentXML(21, 5)))
	testkit.NoError(t, Check(t.Context(), src, XML, CheckOptions{}, env))
	if len(*found) != 3 {
		t.Errorf("got %v", *found)
	}
}

// Folding so many members into one step would take minutes.
func TestCheckPassesOverAHugeIncrement(t *testing.T) {
	moduli := slices.Repeat([]int64{math.MaxInt64}, 300_000)
	item := &NTP{Dynamic: Dynamic{Rate: imf.Rate{Num: 1, Den: 1}}}
	item.Increment = &Increment{Moduli: moduli}
	checkItem(item, func(_ *rule.Rule, fault string) { t.Error(fault) })
}

func TestValidateRegXML(t *testing.T) {
	text := textOf(written(readXML(trackXML(1, segmentXML(0, 5, timecodeXML(0)))), RegXML, imf.Env{}))
	env, found := testkit.Env("")
	src := imf.NewSource("in", []byte(strings.Replace(text, ">False<", ">Perhaps<", 1)))
	err := Check(t.Context(), src, RegXML, CheckOptions{}, env)
	if err != nil || !found.Has(rule.TLCUnreadable) {
		t.Errorf("%v, %v", err, *found)
	}
}

func TestProfiles(t *testing.T) {
	key := func(class string) mxf.UL { return mxf.LookupClass(class).Key }
	const id = "urn:uuid:1b2f0c3e-5a47-4d18-9c60-7e5d4a3b2c1d"
	house := SchemeDefinition{ID: id, Name: "House", ApplicationURI: "urn:example:house",
		Frameworks: []FrameworkDefinition{{
			ID: id, Name: "Label", TrackClass: key("TLCTrack"), Class: key("TLCLabel"), Required: true,
			Objects: []ObjectConstraint{
				{ID: id, Name: "Names", Class: key("TLCSourceName"), Required: true, MaxOccurs: new(uint32(2))},
				{ID: id, Name: "Times", Class: key("TLCDynamicItem")},
			}}}}
	tc, name := timecodeXML(0), el("TLCSourceName", el("TLCName", "A"))
	for _, c := range []struct{ profile, items, want string }{
		{"basic", tc, ""},
		{BasicTimecodeProfile, strings.ReplaceAll(tc, "TLCBasicTimecode", "TLC_ST2059_1"), ""},
		{"basic", tc + tc, "2 of TLCBasicTimecode where 1"},
		{"basic", tc + name, "TLCSourceName, which is not allowed"},
		{"annotated", "", "no definition"},
		{"", name + name + tc + tc, ""},
		{"", tc, "no TLCSourceName"},
		{"house", name + name + name, "3 of TLCSourceName"},
	} {
		for _, form := range allForms {
			tracks := readXML(trackXML(1, segmentXML(0, 5, c.items)))
			tracks[0].Schemes, tracks[0].Definitions = []string{id}, []SchemeDefinition{house}
			env, found := testkit.Env("")
			src := written(tracks, form, env)
			testkit.NoError(t, Check(t.Context(), src, form, CheckOptions{Profile: c.profile}, env))
			if len(*found) != min(len(c.want), 1) || c.want != "" && !strings.Contains((*found)[0].Message, c.want) {
				t.Errorf("%s as %s: want %q, got %v", c.profile, form, c.want, *found)
			}
		}
	}
	tracks := readXML(trackXML(1, segmentXML(0, 5, tc)))
	wantError(t, CheckTracks(tracks, CheckOptions{Profile: "nonesuch"}, imf.Env{}),
		"name one of TLCBasicTimecodeProfile")
	house.Frameworks[0].Objects = make([]ObjectConstraint, maxConstraints)
	tracks[0].Definitions = []SchemeDefinition{house}
	wantError(t, CheckTracks(tracks, CheckOptions{Profile: "house"}, imf.Env{}), "limit of 256")
}
