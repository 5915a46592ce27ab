package simplescheme

import (
	"encoding/json"
	"encoding/xml"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/testkit"
)

// inXML returns a document with some extensions on an object, an event and itself.
func inXML(extensions string) string {
	return fmt.Sprintf(`<document xmlns="%s" xmlns:a="urn:a" xmlns:b="urn:b" xmlns:c="urn:a#2"`+
		` xmlns:odd="not a URI" xmlns:map="%s" xmlns:xsi="%s">`+
		`<id>urn:doc</id><editRate>25 1</editRate><objects><object><id>O</id>%[4]s</object></objects>`+
		`<events><event><id>E</id>%[4]s</event></events>%[4]s</document>`,
		Namespace, mappingNamespace, xsiNamespace, extensions)
}

func inJSON(members string) string {
	if members != "" {
		members = "," + members
	}
	const doc = `{"id":"urn:doc","editRate":"25 1","objects":[{"id":"O"%[1]s}],"events":[{"id":"E"%[1]s}]%[1]s}`
	return fmt.Sprintf(doc, members)
}

// xmlContent lists what encoding/xml finds in a document, less its prefixes and
// the indentation of elements that hold only elements.
func xmlContent(t testing.TB, doc string) string {
	d := xml.NewDecoder(strings.NewReader(doc))
	var element func(preserve bool) string
	element = func(preserve bool) string {
		var all, elements, run strings.Builder
		content := preserve
		for {
			token, err := d.Token()
			if err != nil && err != io.EOF {
				t.Fatalf("%v in\n%s", err, doc)
			}
			start, isStart := token.(xml.StartElement)
			_, isEnd := token.(xml.EndElement)
			if !isStart && !isEnd && err == nil {
				data, _ := token.(xml.CharData)
				run.Write(data)
				continue
			}
			if s := run.String(); s != "" {
				content = content || strings.TrimSpace(s) != "" || !strings.Contains(s, "\n")
				fmt.Fprintf(&all, "%q", s)
				run.Reset()
			}
			if !isStart && (content || elements.Len() == 0) {
				return all.String()
			} else if !isStart {
				return elements.String()
			}
			isDeclaration := func(a xml.Attr) bool { return a.Name.Space == "xmlns" || a.Name.Local == "xmlns" }
			attrs := slices.DeleteFunc(start.Attr, isDeclaration)
			inner := preserve || slices.ContainsFunc(attrs, func(a xml.Attr) bool { return a.Name.Local == "space" })
			fmt.Fprintf(io.MultiWriter(&all, &elements), "<%v %q>%s</>", start.Name, attrs, element(inner))
		}
	}
	return element(false)
}

func sameXML(t testing.TB, want, got string) {
	t.Helper()
	if xmlContent(t, want) != xmlContent(t, got) {
		t.Fatalf("want\n%s\ngot\n%s", want, got)
	}
}

// jsonContent lists the tokens that encoding/json finds, with numbers as spelt.
func jsonContent(t testing.TB, doc string) (tokens []json.Token) {
	d := json.NewDecoder(strings.NewReader(doc))
	d.UseNumber()
	for {
		token, err := d.Token()
		if err == io.EOF {
			return tokens
		} else if err != nil {
			t.Fatalf("%v in\n%s", err, doc)
		}
		tokens = append(tokens, token)
	}
}

func sameJSON(t testing.TB, want, got string) {
	t.Helper()
	if !slices.Equal(jsonContent(t, want), jsonContent(t, got)) {
		t.Fatalf("want\n%s\ngot\n%s", want, got)
	}
}

// These cover the tables in docs/simple-scheme.md.
var mappings = []struct{ xml, json string }{
	{`<a:x>1</a:x><a:y/><b:z> </b:z>`, `"urn:a": {"x": "1", "y": ""}, "urn:b": {"z": " "}`},
	{`<a:x><a:y>1</a:y></a:x>`, `"urn:a": {"x": {"y": "1"}}`},
	{`<a:x><a:item>1</a:item><a:item><a:item>2</a:item></a:item></a:x>`, `"urn:a": {"x": ["1", ["2"]]}`},

	{`<a:x>1</a:x><a:y/><a:x>2</a:x>`, `"urn:a": {"x": "1", "y": "", "x#2": "2"}`},
	{`<a:x k="v" b:k="w">1</a:x><a:y k=""/>`,
		`"urn:a": {"x": {"@k": "v", "@{urn:b}k": "w", "#text": "1"}, "y": {"@k": ""}}`},
	{`<a:x k="v"><a:item/></a:x>`, `"urn:a": {"x": {"@k": "v", "item": ""}}`},
	{`<a:x><b:y><b:z/></b:y><y xmlns=""/></a:x>`, `"urn:a": {"x": {"{urn:b}y": {"z": ""}, "{}y": ""}}`},
	{`<a:x>to <a:i>be</a:i> <a:b>or</a:b></a:x>`,
		`"urn:a": {"x": {"#text": "to ", "i": "be", "#text#2": " ", "b": "or"}}`},
	{`<a:x/><b:y/><a:z/>`, `"urn:a": {"x": "", "z": ""}, "urn:b": {"y": ""}, "#order": ["urn:a", "urn:b", "urn:a"]`},
	{`<odd:x/>`, `"{not a URI}": {"x": ""}`},

	{`<a:x map:type="number">1.50e3</a:x><a:y map:type="boolean">true</a:y><a:z map:type="null"/>`,
		`"urn:a": {"x": 1.50e3, "y": true, "z": null}`},
	{`<a:x map:type="array"/><a:y map:type="object"/><a:z map:type="object"><a:item/></a:z>`,
		`"urn:a": {"x": [], "y": {}, "z": {"item": ""}}`},
	{`<a:field map:name="two words">1</a:field><a:field map:name="\u0000"/>`,
		`"urn:a": {"two words": "1", "\u0000": ""}`},
	{`<a:x map:type="escaped">\\\u001b\uffff</a:x>`, `"urn:a": {"x": "\\\u001b\uffff"}`},
	{`<map:note><map:by>me</map:by></map:note><map:field map:name="urn:a">1</map:field>`,
		`"note": {"by": "me"}, "urn:a": "1"`},
	{`<a:x><a:y/><a:field map:name="@k">v</a:field></a:x>`, `"urn:a": {"x": {"y": "", "@k": "v"}}`},
	{`<map:id>1</map:id><map:n/><map:n/>`, `"id#2": "1", "n": "", "n#2": ""`},
}

func TestMapping(t *testing.T) {
	for _, m := range mappings {
		sameJSON(t, inJSON(m.json), mustConvert(t, inXML(m.xml), JSON))
		sameXML(t, inXML(m.xml), mustConvert(t, inJSON(m.json), XML))
	}
}

func TestManualShowsOneDocument(t *testing.T) {
	page, err := os.ReadFile(testkit.Repo("docs", "simple-scheme.md"))
	testkit.NoError(t, err)
	blocks := strings.Split(strings.ReplaceAll(string(page), "\r", ""), "```")
	sameJSON(t, strings.TrimPrefix(blocks[3], "json"), mustConvert(t, strings.TrimPrefix(blocks[1], "xml\n"), JSON))
}

func TestSchemaTypeKeepsItsNamespace(t *testing.T) {
	want := inJSON(`"urn:a": {"x": {"@{` + xsiNamespace + `}type": "{urn:b}T"}}`)
	sameJSON(t, want, mustConvert(t, inXML(`<a:x xsi:type="b:T"/>`), JSON))
	if got := mustConvert(t, want, XML); !strings.Contains(got, `xmlns:ns3="urn:b" xsi:type="ns3:T"`) {
		t.Errorf("got %s", got)
	}
}

func TestMisusedMapping(t *testing.T) {
	for _, field := range []string{
		`<a:x map:type="number">ten</a:x>`, `<a:x map:type="null">0</a:x>`, `<a:x map:type="array"><a:y/></a:x>`,
		`<a:x map:type="escaped">\</a:x>`, `<a:x map:type="date"/>`, `<a:x map:name="\"/>`, `<a:x map:other=""/>`,
	} {
		if _, err := Read(sourceOf(inXML(field)), imf.Env{}); err == nil || !strings.HasPrefix(err.Error(), "t:1:") {
			t.Errorf("%s: got %v", field, err)
		}
		sum, found := check(t, inXML(field))
		if sum.Valid || len(found) != 3 { // on the object, the event and the document
			t.Errorf("%s: Check found %v", field, found)
		}
	}
}

type random struct{ *rand.Rand }

func (r random) pick(choices ...string) string { return choices[r.IntN(len(choices))] }

func (r random) element(depth int, top bool) string {
	name := r.pick("a:", "a:", "a:", "b:", "c:", "odd:") + r.pick("x", "x", "y", "item", "item", "field", "id", "é")
	var attrs, content string
	if !top && r.IntN(8) == 0 {
		name, attrs = r.pick("x", "item"), r.pick(` xmlns=""`, "")
	}
	for _, attr := range []string{"k", "type", "name", "a:k", "odd:k", "xml:lang"} {
		if r.IntN(12) == 0 {
			attrs += fmt.Sprintf(` %s="%s"`, attr, r.pick("", "v", "&#10;&#9;&quot;&lt;", " a  b "))
		}
	}
	if r.IntN(20) == 0 {
		attrs += ` xml:space="preserve"`
	}
	for range r.IntN(5) {
		if depth > 0 && r.IntN(3) > 0 {
			content += r.element(depth-1, false)
		} else {
			content += r.pick("\n  ", "\n", " ", "text", "&amp;]]&gt;",
				"<![CDATA[<\\>]]>", "<!-- c -->", "&#13;", "🎬", "12", "null")
		}
	}
	return "<" + name + attrs + ">" + content + "</" + name + ">"
}

func (r random) members(depth int) string {
	var keys, members []string
	for range r.IntN(5) {
		key := r.pick("x", "x", "x#2", "x#2", "x#3", "x#02", "x#2#2", "y", "item", "item#2", "field",
			"", " ", "1", "a:b", `\u0001`, `\uffff\"`, "é", "id#2",
			"@k", "@k", "@", "@k#2", "@xmlns", "@{urn:a}k", "@{}k", "@{"+mappingNamespace+"}type",
			"@{http://www.w3.org/XML/1998/namespace}space",
			"#text", "#text", "#text#2", "#order", "#order#2", "{urn:a}x", "{urn:b}x", "{urn:b}x#2",
			"{urn:b}item", "{urn:b}#text", "{}x", "{}", "{x}", "{urn:a}", "{##local}x", "{",
			"urn:a", "urn:a", "urn:b", "urn:a#2", `urn:\u0001`, Namespace, mappingNamespace,
			"http://www.w3.org/2000/xmlns/", "http://www.w3.org/XML/1998/namespace")
		if !slices.Contains(keys, key) {
			keys = append(keys, key)
			members = append(members, `"`+key+`":`+r.value(depth))
		}
	}
	return strings.Join(members, ",")
}

func (r random) value(depth int) string {
	switch n := r.IntN(10); {
	case depth > 0 && n < 4:
		return "{" + r.members(depth-1) + "}"
	case depth > 0 && n < 6:
		items := make([]string, r.IntN(4))
		for i := range items {
			items[i] = r.value(depth - 1)
		}
		return "[" + strings.Join(items, ",") + "]"
	}
	return r.pick(`""`, `""`, `"v"`, `"v"`, `" "`, `"\n"`, `"\r\n\t"`, `"<&]]>"`, `"\u0000\\"`, `"preserve"`,
		`"true"`, `"1"`, "1", "-0.10E+400", "18446744073709551617",
		"true", "false", "null", "{}", "[]", `["urn:a","urn:b","urn:a"]`, `["urn:a","x","urn:a"]`, `{"x":"","y":""}`)
}

const rounds = 1000

func TestXMLSurvivesJSON(t *testing.T) {
	r := random{rand.New(rand.NewPCG(1, 2))}
	for range rounds {
		var extensions string
		for range r.IntN(5) {
			extensions += r.element(3, true)
		}
		doc := inXML(extensions)
		sameXML(t, doc, mustConvert(t, mustConvert(t, doc, JSON), XML))
	}
}

func TestJSONSurvivesXML(t *testing.T) {
	r := random{rand.New(rand.NewPCG(3, 4))}
	var sample []string
	for i := range rounds {
		doc := inJSON(r.members(4))
		between := mustConvert(t, doc, XML)
		sameJSON(t, doc, mustConvert(t, between, JSON))
		if i < 200 {
			sample = append(sample, between)
		}
	}
	if i := slices.Index(xmllint(t, sample), false); i >= 0 {
		t.Errorf("xmllint refuses\n%s", sample[i])
	}
}

func TestFieldsAsJSON(t *testing.T) {
	const value = `{"n":1.0,"list":[true,null],"x":{"@k":"v"}}`
	want := Field{Namespace: "urn:a", Name: "f", Kind: Group, Fields: Fields{
		{Name: "n", Kind: Number, Value: "1.0"},
		{Name: "list", Kind: List, Fields: Fields{
			{Name: "item", Kind: Bool, Value: "true"}, {Name: "item", Kind: Null},
		}},
		{Name: "x", Attrs: []Attr{{Name: "k", Value: "v"}}},
	}}
	f := Field{Namespace: "urn:a", Name: "f"}
	if err := json.Unmarshal([]byte(value), &f); err != nil || !reflect.DeepEqual(f, want) {
		t.Errorf("got %+v, %v", f, err)
	}
	data, err := json.Marshal(Fields{want})
	if err != nil || string(data) != `{"urn:a":{"f":`+value+`}}` {
		t.Errorf("got %s, %v", data, err)
	}
	var fields Fields
	if err := json.Unmarshal(data, &fields); err != nil || !reflect.DeepEqual(fields, Fields{want}) {
		t.Errorf("got %+v, %v", fields, err)
	}
	for _, bad := range []string{"", "[]", "{} 1", `{"a":`} {
		if fields.UnmarshalJSON([]byte(bad)) == nil {
			t.Errorf("%q passes", bad)
		}
	}
}

// Check and Read agree, and whatever is read can be written in a valid document
// that passes through the other form unchanged.
func FuzzDocument(f *testing.F) {
	f.Add(goodXML)
	f.Add(goodJSON)
	for _, m := range mappings {
		f.Add(inXML(m.xml))
		f.Add(inJSON(m.json))
	}
	f.Fuzz(func(t *testing.T, doc string) {
		Detect(sourceOf(doc))
		sum, checkErr := Check(t.Context(), sourceOf(doc), imf.Env{})
		first, err := convert(doc, JSON, imf.Env{})
		if err != nil && strings.Contains(err.Error(), "past the limit") {
			return
		}
		if (err == nil) != (checkErr == nil && (sum.Valid || sum.Mendable)) {
			t.Fatalf("Check gives %+v, %v; converting gives %v", sum, checkErr, err)
		}
		if err != nil {
			return
		}
		between, err := convert(first, XML, imf.Env{})
		said := fmt.Sprint(err)
		if strings.Contains(said, "XML cannot hold") || strings.Contains(said, "past the limit") {
			return
		}
		if sum, found := check(t, between); !sum.Valid {
			t.Fatalf("%v and %v in\n%s", err, found, between)
		}
		if strings.TrimSpace(sum.ID) == sum.ID {
			sameJSON(t, first, mustConvert(t, between, JSON))
		}
	})
}
