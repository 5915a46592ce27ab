package simplescheme

import (
	"errors"
	"io"
	"math"
	"reflect"
	"strings"
	"testing"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/testkit"
)

func TestRead(t *testing.T) {
	huge, _ := ParseCount("-18446744073709551617")
	want := Document{
		ID: "urn:doc", EditRate: imf.Rate{Num: 48000, Den: 2002},
		Objects: []Object{{ID: "O", Fields: Fields{{Namespace: "urn:x", Name: "role", Value: "lead"}}}},
		Fields:  Fields{{Namespace: "urn:x", Name: "title", Value: "T"}},
	}
	events := []Event{{ID: "a", Start: huge, End: At(1<<53 + 1)}, {ID: "b", End: At(0)}, {ID: "c"}}
	for _, text := range []string{
		`{"events": [{"endCount": "9007199254740993", "id": "a", "startCount": "-18446744073709551617"}, {"id": "b", "endCount": "0"}, {"id": "c"}],
		  "urn:x": {"title": "T"}, "objects": [{"urn:x": {"role": "lead"}, "id": "O"}], "editRate": "48000 2002", "id": "urn:doc"}`,
		`<s:document xmlns:s="` + Namespace + `" xmlns="urn:x"><s:id>urn:doc</s:id><s:editRate>48000 2002</s:editRate>
		  <s:objects><s:object><s:id>O</s:id><role>lead</role></s:object></s:objects><s:events>
		  <s:event><s:id>a</s:id><s:startCount>-18446744073709551617</s:startCount><s:endCount>9007199254740993</s:endCount></s:event>
		  <s:event><s:id>b</s:id><s:endCount>0</s:endCount></s:event><s:event><s:id>c</s:id></s:event></s:events><title>T</title></s:document>`,
	} {
		doc, err := Read(sourceOf(text), imf.Env{})
		testkit.NoError(t, err)
		for range doc.Events {
			break
		}
		if got, err := doc.Collect(); err != nil || !reflect.DeepEqual(got, events) {
			t.Errorf("got %v, %v", got, err)
		}
		doc.Events = nil
		if !reflect.DeepEqual(*doc, want) {
			t.Errorf("got %+v", *doc)
		}
	}
}

func TestEventsComeInOrderAndStopOnRequest(t *testing.T) {
	const n = 5000
	for _, form := range []Form{XML, JSON} {
		src := manyEvents(t, n, form)
		reads := &flaky{src.Data, math.MaxInt}
		src.Data = reads
		doc, err := Read(src, imf.Env{})
		testkit.NoError(t, err)
		for _, stop := range []int64{1, n / 2, n + 1} {
			var got int64
			for e, err := range doc.Events {
				if err != nil || e.Start != At(got) {
					t.Fatalf("%s: event %d is %v, %v", form, got, e, err)
				}
				got++
				if got == stop {
					break
				}
			}
			reads.n = math.MaxInt // a race if reading went on
			if got != min(stop, n) {
				t.Errorf("%s: got %d events, want %d", form, got, min(stop, n))
			}
		}
		reads.n = 3
		if _, err := doc.Collect(); !errors.Is(err, errDisk) {
			t.Errorf("%s: a failed read gives %v", form, err)
		}
	}
}

func TestConvertFindsLateFaults(t *testing.T) {
	for _, form := range []Form{XML, JSON} {
		data, _ := io.ReadAll(manyEvents(t, 3000, form).Reader())
		doc := string(data)
		if out := mustConvert(t, doc, form); out != doc {
			t.Errorf("%s: the document changed", form)
		}
		if _, err := convert(doc[:len(doc)-20], JSON, imf.Env{}); err == nil {
			t.Errorf("%s: a cut document passes", form)
		}
	}
}

func TestNotesComeOnce(t *testing.T) {
	env, notes := testkit.Env("")
	doc, err := Read(sourceOf(edit(goodJSON, `"-5"`, "-5", `"10"`, "9007199254740993", "25 1", "23.976")), env)
	testkit.NoError(t, err)
	doc.Collect()
	events, _ := doc.Collect()
	if events[0].End != At(1<<53+1) || doc.EditRate != (imf.Rate{Num: 24000, Den: 1001}) {
		t.Errorf("got %v at %v", events[0], doc.EditRate)
	}
	const want = "t:4:27: warning: startCount is a number, but must be a string: put in quotes (and 1 more like it)"
	if len(*notes) != 2 || !strings.Contains((*notes)[1].String(), want) {
		t.Errorf("got %v", *notes)
	}
}

func TestSourceChangesAfterRead(t *testing.T) {
	data := []byte(goodJSON)
	doc, err := Read(imf.NewSource("t", data), imf.Env{})
	testkit.NoError(t, err)
	copy(data, edit(goodJSON, "-5", "xx"))
	if _, err := doc.Collect(); err == nil || !strings.Contains(err.Error(), "changed") {
		t.Errorf("got %v", err)
	}
}

func TestEveryCutIsRefused(t *testing.T) {
	for _, doc := range []string{goodXML, goodJSON} {
		for n := range len(doc) {
			if sum, found := check(t, doc[:n]); sum.Valid || sum.Mendable || len(found) == 0 {
				t.Fatalf("Check passes %q", doc[:n])
			}
			if _, err := Read(sourceOf(doc[:n]), imf.Env{}); err == nil {
				t.Fatalf("Read passes %q", doc[:n])
			}
		}
	}
}

func TestDetect(t *testing.T) {
	for doc, want := range map[string]Form{
		goodXML:                      XML,
		utf16LE("\ufeff" + goodXML):  XML,
		edit(goodXML, Namespace, ""): XML,
		goodJSON:                     JSON,
		goodJSON[:40]:                JSON,
		"\ufeff" + goodJSON:          JSON,
		`{"events": ["` + strings.Repeat("x", 100_000) + `"], "editRate": "25 1"}`: JSON,

		"<document><title/></document>":                    "",
		`<document xmlns="urn:other"/>`:                    "",
		`{"id": "x", "events": []}`:                        "",
		`{"id": "x", "editRate": "25 1"}`:                  "",
		`{"tracks": [{"editRate": "25 1", "events": []}]}`: "",
		`[{"editRate": "25 1", "events": []}]`:             "",
		"":                                                 "",
	} {
		if got, ok := Detect(sourceOf(doc)); got != want || ok != (want != "") {
			t.Errorf("%.60q: got %q", doc, got)
		}
	}
}

func TestEventSummary(t *testing.T) {
	for want, fields := range map[string]Fields{
		"E 1": nil,
		"Act one": {{Name: "kind", Value: "k"}, {Name: "name", Value: " "},
			{Name: "Title", Value: "Act\n one"}},
		"a, b, 3": {{Name: "x", Value: "a"},
			{Kind: Group, Fields: Fields{{Name: "name", Value: "b"}, {Kind: Number, Value: "3"}, {Value: "d"}}}},
		strings.Repeat("é", 80) + "…": {{Name: "x", Value: strings.Repeat("é", 81)}},
	} {
		if got := (Event{ID: "E\n1", Fields: fields}).Summary(); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestCount(t *testing.T) {
	for text, want := range map[string]string{"": "", "+07": "7", "-9223372036854775808": "-9223372036854775808",
		"09223372036854775808": "9223372036854775808"} {
		var c Count
		err := c.UnmarshalText([]byte(text))
		got, _ := c.MarshalText()
		if err != nil || string(got) != want || c.String() != want || c.IsSet() != (want != "") {
			t.Errorf("%q: got %s, %v", text, got, err)
		}
		if _, err := c.Int64(); (err == nil) != (want == "7" || strings.HasPrefix(want, "-")) {
			t.Errorf("%q: Int64 gives %v", text, err)
		}
	}
}
