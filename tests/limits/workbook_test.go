package limits

import (
	"archive/zip"
	"io"
	"strings"
)

var workbookRefusals = []refusal{
	{name: "workbook that unpacks to much", commands: toJSON, want: "limit of 256 MiB",
		write: func(f *folder) { f.write("in", workbook(strings.Repeat(" ", 1<<20), 257)) }},
	{name: "workbook that repeats a long text", commands: toJSON, want: "limit of 256 MiB",
		write: func(f *folder) { f.write("in", workbook(`<row><c t="s"><v>0</v></c></row>`, 10_000)) }},
	{name: "workbook with a far column", commands: toJSON, want: "limit of 5000000 cells",
		write: func(f *folder) { f.write("in", workbook(`<row><c r="XFD1"><v>1</v></c></row>`, 100_000)) }},
}

// workbook has one long text, and a sheet that repeats some XML.
func workbook(xml string, times int) string {
	var out strings.Builder
	archive := zip.NewWriter(&out)
	for name, content := range map[string]string{
		"_rels/.rels":     `<r><Relationship Type="officeDocument" Target="xl/workbook.xml"/></r>`,
		"xl/workbook.xml": `<workbook><sheet name="A" id="1"/></workbook>`,
		"xl/_rels/workbook.xml.rels": `<r><Relationship Id="1" Type="worksheet" Target="sheet.xml"/>` +
			`<Relationship Id="2" Type="sharedStrings" Target="texts.xml"/></r>`,
		"xl/texts.xml": "<sst><si><t>" + strings.Repeat("a", 32_000) + "</t></si></sst>",
	} {
		w, _ := archive.Create(name)
		io.WriteString(w, content)
	}
	sheet, _ := archive.Create("xl/sheet.xml")
	io.WriteString(sheet, "<worksheet>")
	for range times {
		io.WriteString(sheet, xml)
	}
	io.WriteString(sheet, "</worksheet>")
	archive.Close()
	return out.String()
}
