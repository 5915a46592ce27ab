package cplmarker

import (
	"encoding/json"
	"fmt"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/imf-tev/imf-tev/internal/testkit"
)

func TestScopesHaveTheirCounts(t *testing.T) {
	counts := map[string]int{}
	for _, f := range standard {
		for _, label := range []string{f.first, f.last, f.point} {
			if label != "" {
				counts[ScopeOf(label)]++
			}
		}
	}
	if counts[Scope2013] != 37 || counts[Scope2016] != 2 || counts[Scope2020] != 6 {
		t.Errorf("got %v", counts)
	}
}

func TestLabelsAreInTheRegister(t *testing.T) {
	data := testkit.Must(os.ReadFile(testkit.Corpus(t, "delivery", "cpl-markers", "cpl-marker-labels.json")))
	if !json.Valid(data) {
		t.Fatal("the register is not JSON")
	}
	registered := regexp.MustCompile(`"([FL][FTP][A-Z]{2})"`).FindAllSubmatch(data, -1)
	for _, match := range registered {
		if ScopeOf(string(match[1])) == "" {
			t.Errorf("%s is not known", match[1])
		}
	}
	if len(registered) < 45 {
		t.Errorf("the register has only %d labels", len(registered))
	}
}

func TestManualHasEveryFamily(t *testing.T) {
	manual, err := os.ReadFile(testkit.Repo("docs", "carriers.md"))
	if err != nil {
		t.Fatal(err)
	}
	for _, f := range standard {
		row := fmt.Sprintf("| `%s` | %s, %s", strings.Join(f.kinds, "`, `"), f.first, f.last)
		if !strings.Contains(string(manual), row) {
			t.Errorf("docs/carriers.md lacks %q", row)
		}
	}
}

func TestMarks(t *testing.T) {
	for _, c := range []struct {
		event Event
		want  []Mark
	}{
		{
			Event{Name: "Roll", Kind: "End-Credits", Start: 10, End: 20},
			[]Mark{{"FFEC", "", "Roll", 10}, {"LFEC", "", "Roll", 19}},
		},
		{
			Event{Name: "ffei", Comment: "Song", End: 5},
			[]Mark{{"FFEI", Scope2020, "Song", 0}, {"LFEI", Scope2020, "Song", 4}},
		},
		{Event{Name: "Dub", Kind: "LFDC", Start: 7, End: 7}, []Mark{{"LFDC", Scope2016, "Dub", 7}}},
		{Event{Name: "LFOC", Start: 7, End: 8}, []Mark{{"LFOC", "", "", 7}}},
		{Event{Name: "FFSP", Label: "FFSP", Start: 7, End: 8}, []Mark{{"FFSP", "", "", 7}, {"LFSP", "", "", 7}}},
		{Event{Kind: "break", Start: 7, End: 7}, []Mark{{"FPCI", "", "", 7}}},
		{Event{Kind: "break", Start: 7, End: 8}, []Mark{{"FPCI", "", "", 7}}},
		{Event{Kind: "break", Start: 7, End: 9}, []Mark{{"FFCB", "", "", 7}, {"LFCB", "", "", 8}}},
		{Event{Name: "FPCI", Start: 7, End: 90}, []Mark{{"FPCI", "", "", 7}}},
		{Event{Name: "Credits", Start: 7, End: 7}, []Mark{{"PT-event", OwnScope, "Credits", 7}}},
		{
			Event{Name: "One", Kind: "chapter", End: 1},
			[]Mark{{"FF-chapter", OwnScope, "One", 0}, {"LF-chapter", OwnScope, "One", 0}},
		},
		{Event{Name: "FFOC", Comment: "c", Label: "FFOC", Scope: "urn:x"}, []Mark{{"FFOC", "urn:x", "c", 0}}},
	} {
		if got := Marks(c.event); !slices.Equal(got, c.want) {
			t.Errorf("%+v: got %v, want %v", c.event, got, c.want)
		}
	}
}

func TestPair(t *testing.T) {
	for name, c := range map[string]struct {
		marks []Mark
		want  []int
	}{
		"overlapping, by annotation": {
			[]Mark{{"FFMC", "", "a", 0}, {"FFMC", "", "b", 1}, {"LFMC", "", "a", 2}, {"LFMC", "", "b", 3}},
			[]int{2, 3, 0, 1},
		},
		"annotations differ": {[]Mark{{"FFEC", "", "in", 0}, {"LFEC", "", "out", 5}}, []int{1, 0}},
		"a first with no last": {
			[]Mark{{"FFCB", "", "", 0}, {"FFCB", "", "", 50}, {"LFCB", "", "", 60}}, []int{Alone, 2, 1},
		},
		"a last with no first":  {[]Mark{{"LFEC", "", "", 0}, {"FFEC", "", "", 1}}, []int{Alone, Alone}},
		"one frame, last first": {[]Mark{{"LFSP", "", "", 4}, {"FFSP", "", "", 4}}, []int{1, 0}},
		"a break point":         {[]Mark{{"FPCI", "", "", 0}, {"LFCB", "", "", 4}}, []int{Alone, Alone}},
		"another's scope":       {[]Mark{{"FFOC", "urn:x", "", 0}, {"LFOC", "urn:x", "", 4}}, []int{Alone, Alone}},
	} {
		if got := Pair(c.marks); !slices.Equal(got, c.want) {
			t.Errorf("%s: got %v, want %v", name, got, c.want)
		}
	}
}
