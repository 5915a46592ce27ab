package mxf

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imf/klv"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/testkit"
)

// label returns a label with a private item, which owns a further set.
func label() *Set {
	item := NewSetOf(ClassByKey(darkClass)).Put("ItemDuration", Int(5)).
		PutProperty(PropertyByKey(darkKey), Bytes(unhex("0001 fffe"))).
		PutProperty(PropertyByKey(privateKey(7, 1)),
			Refs(NewSet("TLCSourceName").Put("TLCName", Text("bell \a <&>\r\n"))))
	return NewSet("TLCLabel").Put("TLCItems", Refs(item))
}

// scheme returns the extension scheme that defines label's item.
func scheme(parent UL) *Set {
	define := func(class, name string, key UL) *Set {
		return NewSet(class).Put("MetaDefinitionIdentification", Label(key)).Put("MetaDefinitionName", Text(name))
	}
	record, class := klv.MustParseUL("060e2b34.01040101.0f030000.00000000"), darkClass
	class[5] = 0x7f
	types := standard().types
	return NewSet("ExtensionScheme").Put("SymbolSpaceURI", Text("urn:example:lens")).Put("MetaDefinitions", Refs(
		define("PropertyDefinition", "Focus ring", darkKey).Put("PropertyType", Label(record)).
			Put("MemberOf", Label(class)),
		define("PropertyDefinition", "TLCItems", privateKey(7, 1)),
		define("ClassDefinition", "LensItem", class).Put("ParentClass", Label(parent)).Put("IsConcrete", Bool(true)),
		define("TypeDefinitionRecord", "Range", record).Put("MemberNames", List(Text("Near"), Text("Far"))).
			Put("MemberTypes", List(Label(types["UInt16"].key), Label(types["Int16"].key))),
	))
}

func extended() []byte { return encode(label(), scheme(LookupClass("TLCDynamicItem").Key)) }

func TestFileDefinesItsOwnClasses(t *testing.T) {
	item := must(ReadMetadata(file(extended()), imf.Env{})).Roots[0].Child("TLCItems")
	c := item.Class
	if c.Symbol != "LensItem" || !c.Extension || c.Namespace != "urn:example:lens" || !item.Is("TLCItem") ||
		c.Property("Focus_ring") == nil {
		t.Errorf("class %+v", c)
	}
	far, _ := item.Get("Focus_ring").Elements()[1].Int()
	if far != -2 || item.Get("TLCItems").Exists() || !item.Child("TLCItems_").Is("TLCSourceName") {
		t.Error(regXML(t, item))
	}
	out, err := dump(t, file(extended()), DumpText)
	if err != nil || !strings.Contains(out, "LensItem local set") || !strings.Contains(out, "Far = -2") {
		t.Error(out, err)
	}
	if ClassByKey(darkClass).Symbol != "" {
		t.Error("the file changed the dictionary")
	}
	own := must(ReadMetadata(file(encode(label(), scheme(darkClass))), imf.Env{})).Roots[0].Child("TLCItems")
	if own.Class.Parent != nil {
		t.Error("a class is its own parent")
	}
}

func TestUnknownThingsSurviveRegXML(t *testing.T) {
	for name, data := range map[string][]byte{
		"unknown": encode(label()), "defined": extended(), "preface": encode(preface(1)),
	} {
		root := must(ReadMetadata(file(data), imf.Env{})).Roots[0]
		back := must(ReadRegXML(file([]byte(regXML(t, root))), imf.Env{}))
		if !bytes.Equal(encode(back), encode(root)) || back.Child("TLCItems").Is("TLCItem") != (name == "defined") {
			t.Errorf("%s: %s", name, regXML(t, back))
		}
	}
}

func TestRegXMLIsWellFormed(t *testing.T) {
	path := filepath.Join(t.TempDir(), "label.xml")
	root := must(ReadMetadata(file(extended()), imf.Env{})).Roots[0]
	if err := os.WriteFile(path, []byte(regXML(t, root)), 0o600); err != nil {
		t.Fatal(err)
	}
	out, err := exec.Command(testkit.Tool(t, "xmllint"), "--nonet", "--noout", path).CombinedOutput()
	if err != nil || len(out) > 0 {
		t.Errorf("%v: %s", err, out)
	}
}

func TestPrimaryPackageIsAUMID(t *testing.T) {
	if out := regXML(t, preface(1)); !strings.Contains(out, "<r1:PrimaryPackage>"+NewUMID(id(9)).String()+"<") {
		t.Error(out)
	}
}

func document(class, content string) []byte {
	return []byte(`<c:` + class + ` xmlns:c="` + classSpace + `" xmlns="` + propertySpace + `" xmlns:t="` + typeSpace +
		`" xmlns:v="urn:example:vendor">` + "\n" + content + `</c:` + class + `>`)
}

const foreignItems = `<TLCItems><v:Slate><ItemDuration> 5 </ItemDuration><v:Take>4</v:Take>
<v:Frame><t:W>2</t:W><t:H>3</t:H></v:Frame><v:Notes><v:Note/><v:Note/></v:Notes></v:Slate></TLCItems>`

func TestForeignRegXML(t *testing.T) {
	env, found := testkit.Env("")
	item := must(ReadRegXML(file(document("TLCLabel", foreignItems)), env)).Child("TLCItems")
	for _, item := range []*Set{item, must(ReadRegXML(file([]byte(regXML(t, item))), imf.Env{}))} {
		got := strings.Join([]string{
			item.Class.Symbol, item.Class.Namespace, item.Get("ItemDuration").String(), item.Get("Take").String(),
			item.Get("Frame").String(),
		}, ",")
		if got != "Slate,urn:example:vendor,5,4,2 3" || len(item.Children("Notes")) != 2 {
			t.Error(got)
		}
	}
	if item.Place().Line != 2 || !found.Has(rule.RegXMLFlattened) {
		t.Error(item.Place(), *found)
	}
}

func TestBadRegXML(t *testing.T) {
	for content, want := range map[string]string{
		`<ItemDuration>1.5</ItemDuration>`:                             `:2:1: ItemDuration: "1.5" is not a signed integer`,
		`<ItemDuration>1</ItemDuration><ItemDuration>1</ItemDuration>`: "has ItemDuration twice",
		`<ItemDuration><t:Int64>1</t:Int64></ItemDuration>`:            "where text is expected",
		`<PTP_Time>1</PTP_Time>`:                                       "where elements are expected",
		`<PTP_Time><t:Seconds>1</t:Seconds></PTP_Time>`:                "PTP_Time has no Nanoseconds",
		`<PTP_Time><t:Minutes>1</t:Minutes></PTP_Time>`:                "no further member Minutes",
		`<IntervalCalendar/>`:                                          "cannot hold 0 sets",
		strings.Repeat("<v:A><v:B>", 150):                              "limit of 200",
		`<DBBPairs>` + strings.Repeat("<U>1</U>", maxElements+1):       "over the limit",
	} {
		if testing.Short() && len(content) > 1<<20 {
			continue
		}
		_, err := ReadRegXML(file(document("TLC_IEEE1588", content)), imf.Env{})
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.60s: %v", content, err)
		}
	}
}

// Avid refers to a definition by its instance id, but the key that a definition
// gives its own class is no such reference.
func TestClassWhoseKeyIsTheInstanceIDOfADefinition(t *testing.T) {
	key := privateKey(7, 2)
	keyless := NewSet("PropertyDefinition").Put(instanceID, UUID(imf.ID(key)))
	class := NewSet("ClassDefinition").
		Put("MetaDefinitionIdentification", Label(key)).
		Put("MetaDefinitionName", Text("Lens"))
	definitions := NewSet("ExtensionScheme").Put("MetaDefinitions", Refs(keyless, class))
	m := must(ReadMetadata(file(encode(NewSetOf(ClassByKey(key)), definitions)), imf.Env{}))
	if got := m.Roots[0].Class.Symbol; got != "Lens" {
		t.Errorf("the class is called %q, not Lens", got)
	}
}
