package limits

import (
	"fmt"
	"strings"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/source"
	"github.com/imf-tev/imf-tev/internal/testkit/cpltest"
	"github.com/imf-tev/imf-tev/simplescheme"
)

// secret is the content of a file that an input names and must not read.
const secret = "not-for-the-output"

var (
	documentCommands = []string{"validate in", "convert in -o out.json", "wrap in -o out.mxf"}
	playlistCommands = []string{"validate in", "events in -o out.json"}
)

var textRefusals = []refusal{
	{name: "deep XML", commands: documentCommands, want: "nested past the limit of 200",
		write: func(f *folder) { f.write("in", eventXML("", strings.Repeat("<x:a>", 1e6))) }},
	{name: "deep JSON", commands: documentCommands, want: "nested past the limit of 200",
		write: func(f *folder) { f.write("in", eventJSON(strings.Repeat("[", 1e6))) }},
	{name: "deep TLX", commands: []string{"validate in", "convert in -o out.json"}, want: "limit of 200|max depth",
		write: func(f *folder) {
			f.write("in", `{"TLXmediaCount":{"count":0,"rate":[25,1]},"x":`+nested("[", "]")+"}\n")
		}},
	{name: "deep OpenTimelineIO", commands: toJSON, want: "limit of 200",
		write: func(f *folder) { f.write("in", `{"OTIO_SCHEMA":"Timeline.1","metadata":`+nested("[", "]")+"}") }},
	{name: "deep CPL", commands: playlistCommands, want: "nested past the limit of 200",
		write: func(f *folder) { f.write("in", playlistWith(nested("<a>", "</a>"))) }},
	{name: "huge XML text", commands: documentCommands, want: "limit of 16 MiB",
		write: func(f *folder) {
			f.write("in", eventXML("", "<x:a>"+strings.Repeat("a", source.MaxToken+1<<20)+"</x:a>"))
		}},
	{name: "huge JSON string", commands: documentCommands, want: "limit of 16 MiB",
		write: func(f *folder) { f.write("in", eventJSON(`"`+strings.Repeat("a", 2*source.MaxToken)+`"`)) }},
	{name: "long name", commands: documentCommands, want: "limit of 4096",
		write: func(f *folder) { f.write("in", eventXML("", "<x:"+strings.Repeat("a", 5000)+"/>")) }},
	{name: "many attributes", commands: documentCommands, want: "limit of 256",
		write: func(f *folder) { f.write("in", eventXML("", "<x:a"+numbered(` a%d=""`, 1e5)+"/>")) }},
	{name: "long count", commands: documentCommands, want: "limit of 1000",
		write: func(f *folder) {
			f.write("in", strings.Replace(eventXML("", ""), ">1</end", ">"+strings.Repeat("9", 1e6)+"</end", 1))
		}},
	{name: "many fields", commands: toJSON, want: "limit of 2000000", mib: roomy,
		write: func(f *folder) { f.write("in", eventXML("", strings.Repeat("<x:a/>", 2e6+1))) }},
	{name: "many CPL elements", commands: []string{"validate in"}, want: "limit of 2000000", mib: roomy,
		write: func(f *folder) { f.write("in", playlistWith(strings.Repeat("<a/>", 2e6))) }},
	{name: "entity bomb", commands: documentCommands, want: "internal subset", write: entityBomb},
	{name: "external entity", commands: documentCommands, want: "internal subset",
		write: func(f *folder) {
			f.write("secret", secret)
			doctype := `<!DOCTYPE document [<!ENTITY e SYSTEM "file://` + f.path("secret") + `">]>`
			f.write("in", eventXML(doctype, "<x:a>&e;</x:a>"))
		}},
	{name: "external DTD", commands: documentCommands, want: "entity",
		write: func(f *folder) {
			f.write("secret.dtd", `<!ENTITY e "`+secret+`">`)
			f.write("in", eventXML(`<!DOCTYPE document SYSTEM "secret.dtd">`, "<x:a>&e;</x:a>"))
		}},
	{name: "huge CPL", commands: playlistCommands, want: "limit of (128 MiB|134217728)",
		write: func(f *folder) {
			f.write("in", playlistWith(strings.Repeat("\n", 1<<20)))
			f.grow("in", source.MaxText+1)
		}},
	{name: "huge ASSETMAP", commands: playlistCommands, want: "limit of (128 MiB|134217728)",
		write: func(f *folder) {
			f.write("in/ASSETMAP.xml", `<AssetMap xmlns="http://www.smpte-ra.org/schemas/429-9/2007/AM">`)
			f.grow("in/ASSETMAP.xml", 100<<30) // past 32 bits too
		}},
	{name: "huge spreadsheet", commands: []string{"convert in --rate 25 -o out.json"}, want: "limit of 128 MiB",
		write: func(f *folder) {
			f.write("in", "Start,Name\n"+strings.Repeat("00:00:01:00,a\n", 1e5))
			f.grow("in", source.MaxText+1)
		}},
	{name: "wide spreadsheet", commands: []string{"convert in --from csv --rate 25 -o out.json"},
		want:  "limit of 16384",
		write: func(f *folder) { f.write("in", "Start,Name\n00:00:01:00"+strings.Repeat(",a", 4e6)) }},
	{name: "4096 resources", commands: []string{"wrap in --resources stills -o out.mxf"}, want: "4,?095",
		write: func(f *folder) {
			f.write("in", eventXML("", ""))
			for i := range 4096 {
				f.write(fmt.Sprint("stills/", i, ".txt"), "")
			}
		}},
}

// eventXML returns a document of one event. Its fields have the prefix x.
func eventXML(doctype, fields string) string {
	return doctype + `<document xmlns="` + simplescheme.Namespace + `" xmlns:x="urn:x">` +
		`<id>urn:x:1</id><editRate>25 1</editRate><objects/>` +
		"<events><event><id>e</id><startCount>0</startCount><endCount>1</endCount>" + fields +
		"</event></events></document>"
}

func eventJSON(value string) string {
	return `{"id":"urn:x:1","editRate":"25 1","objects":[],` +
		`"events":[{"id":"e","startCount":"0","endCount":"1","urn:x":{"a":` + value + "}}]}"
}

func entityBomb(f *folder) {
	entities := `<!ENTITY e0 "text">`
	for i := range 12 {
		entities += fmt.Sprintf(`<!ENTITY e%d "%s">`, i+1, strings.Repeat(fmt.Sprintf("&e%d;", i), 10))
	}
	f.write("in", eventXML("<!DOCTYPE document ["+entities+"]>", "<x:a>&e12;</x:a>"))
}

func playlist(resources ...cpltest.Resource) string {
	return cpltest.Composition(imf.Rate{Num: 25, Den: 1}, cpltest.Picture(resources))
}

// playlistWith returns a CPL with more content in its descriptor.
func playlistWith(content string) string {
	const end = "</EssenceDescriptor>"
	return strings.Replace(playlist(cpltest.Shots("p", 0, 25)...), end, content+end, 1)
}

func nested(open, end string) string { return strings.Repeat(open, 1e5) + strings.Repeat(end, 1e5) }

// numbered repeats a format with the numbers from 1 to n.
func numbered(format string, n int) string {
	var b strings.Builder
	for i := range n {
		fmt.Fprintf(&b, format, i+1)
	}
	return b.String()
}
