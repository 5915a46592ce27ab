package markers

import (
	"archive/zip"
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/testkit"
	"github.com/imf-tev/imf-tev/simplescheme"
)

// parts are the files of a workbook, by name.
type parts map[string]string

func (p parts) zipped() string {
	var out bytes.Buffer
	archive := zip.NewWriter(&out)
	for _, name := range slices.Sorted(maps.Keys(p)) {
		// To compress the parts would take much of the fuzzer's time.
		w := testkit.Must(archive.CreateHeader(&zip.FileHeader{Name: name, Method: zip.Store}))
		io.WriteString(w, p[name])
	}
	archive.Close()
	return out.String()
}

func (p parts) with(name, content string) parts {
	p[name] = content
	return p
}

func related(kindsAndTargets ...string) string {
	list := "<Relationships>"
	for pair := range slices.Chunk(kindsAndTargets, 2) {
		kind, target := pair[0], pair[1]
		list += fmt.Sprintf(`<Relationship Id="%[2]s" Type="http://example.com/%[1]s" Target="%[2]s"/>`, kind, target)
	}
	return list + "</Relationships>"
}

// oneSheet gives a workbook whose style 1 has a number format.
func oneSheet(format, rows string) parts {
	return parts{
		"_rels/.rels":                related("officeDocument", "xl/workbook.xml"),
		"xl/workbook.xml":            `<workbook xmlns:r="r"><sheets><sheet name="A" r:id="s.xml"/></sheets></workbook>`,
		"xl/_rels/workbook.xml.rels": related("worksheet", "s.xml", "styles", "styles.xml", "sharedStrings", "t.xml"),
		"xl/s.xml":                   "<worksheet><sheetData>" + rows + "</sheetData></worksheet>",
		"xl/t.xml":                   `<sst><si><r><t>a_x000D_&#10;</t></r><r><t>b</t></r><rPh><t>c</t></rPh></si></sst>`,
		"xl/styles.xml": `<styleSheet><numFmts><numFmt numFmtId="164" formatCode='` + format + `'/></numFmts>` +
			`<cellXfs><xf numFmtId="0"/><xf numFmtId="164"/></cellXfs></styleSheet>`,
	}
}

// textRow gives a row of cells, of which those that are XML stay as they are.
func textRow(cells ...string) string {
	for i, cell := range cells {
		if !strings.HasPrefix(cell, "<") {
			cells[i] = `<c t="inlineStr"><is><t>` + cell + "</t></is></c>"
		}
	}
	return "<row>" + strings.Join(cells, "") + "</row>"
}

func TestWorkbookCells(t *testing.T) {
	top := textRow("Start", "Name")
	rows := func(rows ...string) string { return oneSheet("", top+strings.Join(rows, "")).zipped() }
	number := func(format string, value float64) string {
		return oneSheet(format, top+textRow(fmt.Sprintf(`<c s="1"><v>%v</v></c>`, value), "A")).zipped()
	}
	wholeNumbers := func(start, duration string) string {
		row := textRow("100", `<c s="1"><v>1.48</v></c>`, "A")
		return oneSheet("0", textRow(start, duration, "Name")+row).zipped()
	}
	const second = 1.0 / 86400
	whole := rows(textRow("0:01", "A"))
	const restored = "workbook-time-restored"
	cases := []readCase{
		{name: "a little under", in: number("h:mm:ss", 59.9999999*second), want: events("1500..1500 A")},
		{name: "milliseconds", in: number(`[h]\:mm\:ss.000`, 90.04*second), want: events("2251..2251 A")},
		{name: "1:30 as typed", in: number("h:mm", 5400*second), want: events("2250..2250 A")},
		{name: "hidden frame", in: number("mm:ss.0", 90.04*second), want: events("2251..2251 A"), notes: restored},
		{name: "hidden seconds", in: number("h:mm", 90*second), want: events("2250..2250 A"), notes: restored},
		{name: "timecode mask", in: number(`00\:00\:00\:00`, 13001), want: events("2251..2251 A")},
		{name: "literal frames", in: number(`hh:mm:ss":00"`, 90*second), want: events("2250..2250 A")},
		{name: "unit", in: number(`0.00"s"`, 90.04), want: events("2251..2251 A")},
		{name: "a colour", in: number(`[Red]hh:mm:ss_)`, 90.04*second), want: events("2251..2251 A"), notes: restored},
		{name: "full stops", in: number(`hh.mm.ss`, 90.04*second), want: events("2251..2251 A"), notes: restored},
		{name: "letters", in: number(`h"h"mm"m"ss"s"`, 90.04*second), want: events("2251..2251 A"), notes: restored},
		{name: "hidden decimals", in: number(`0.0"s"`, 90.04), want: events("2251..2251 A"), notes: restored},
		{name: "rounded frames", in: number(`0"f"`, 2250.7), want: events("2251..2251 A")},
		{name: "decimals of seconds and of another column",
			in: oneSheet("0", textRow("Start (s)", "Name", "Level")+
				textRow(`<c s="1"><v>90.04</v></c>`, "A", `<c s="1"><v>2.2</v></c>`)).zipped(),
			want: events("2251..2251 A +Level=2"), notes: restored},
		{name: "decimals of a duration beside frames", opt: withTimes(at25, TimesFrames),
			in:   wholeNumbers("Start", "Duration (seconds)"),
			want: events("100..137 A"), notes: restored},
		{name: "decimals of a column given as seconds",
			opt:  Options{Rate: fps25, Times: TimesFrames, Columns: Columns{Duration: "2:seconds"}},
			in:   wholeNumbers("Start", "Duration"),
			want: events("100..137 A"), notes: restored},
		{name: "strict time", in: oneSheet("h:mm:ss", top+textRow(`<c t="d" s="1"><v>00:01:30</v></c>`, "A")).zipped(),
			want: events("2250..2250 A")},
		{name: "shared text", in: rows(textRow("0:01", `<c t="s"><v>0</v></c>`)), want: events("25..25 a\nb")},
		{name: "formulas",
			in:   rows(textRow(`<c t="str"><f>X</f><v>0:01</v></c>`, `<c><f>Y</f><v>0.30000000000000004</v></c>`)),
			want: events("25..25 0.3")},
		{name: "start not calculated", in: rows(textRow(`<c><f>X</f><v/></c>`, "A")), err: "cell A2 has a formula"},
		{name: "name not calculated", in: rows(textRow("0:01", `<c><f>X</f></c>`)), want: events("25..25 "),
			notes: "workbook-formula-empty"},
		{name: "past the headings", in: rows(textRow("0:01", "A", `<c r="D2" t="b"><v>1</v></c>`)),
			want: events("25..25 A +Column 4=TRUE")},
		{name: "byte order mark", in: oneSheet("", top+textRow("0:01", "A")).with("xl/t.xml", "\ufeff<sst/>").zipped(),
			want: events("25..25 A")},
		{name: "missing text", in: rows(textRow("0:01", `<c t="s"><v>1</v></c>`)),
			err: "the text of cell B2 is missing"},
		{name: "broken XML", in: rows(textRow("0:01", "A"), "<row>"), err: "the workbook is damaged"},
		{name: "cut short", in: whole[:len(whole)-30], forced: true, err: "not a whole .xlsx workbook"},
		{name: "wide", in: rows(strings.Repeat(`<row><c r="XFD1"><v>1</v></c></row>`, 400)),
			err: "limit of 5000000 cells"},
	}
	for i := range cases {
		cases[i].opt.Rate = fps25
	}
	runReads(t, XLSX, cases)
}

func TestWorkbookPictures(t *testing.T) {
	anchor := func(row int, part string) string {
		return fmt.Sprintf(`<twoCellAnchor><from><row>%d</row></from><to><row>9</row></to>`+
			`<pic><blip embed="%s"/></pic></twoCellAnchor>`, row-1, part)
	}
	book := oneSheet("", textRow("Start", "Name", "Still")+
		textRow("0:01", "A")+textRow("0:02", "B", "b.png")+textRow("0:03", "C", "b.png")+textRow("0:04", "D"))
	maps.Copy(book, parts{
		"xl/_rels/s.xml.rels": related("drawing", "/xl/d.xml"),
		"xl/_rels/d.xml.rels": related("image", "1.png", "image", "2.png"),
		"xl/d.xml": "<wsDr>" + anchor(1, "1.png") + anchor(2, "1.png") + anchor(3, "2.png") + anchor(4, "1.png") +
			anchor(4, "2.png") + "</wsDr>",
		"xl/1.png": "one", "xl/2.png": "two",
	})
	doc, found := read(t, inMemory(book.zipped()), XLSX, at25)
	want := events("25..25 A image=picture-2.png", "50..50 B image=b.png", "75..75 C image=picture-4.png +Still=b.png",
		"100..100 D")
	if got := describe(t, doc); !slices.Equal(got, want) || codes(found) != "workbook-picture-left" {
		t.Errorf("got %q with %v", got, *found)
	}
	if got := resourceContents(t, doc); !slices.Equal(got, []string{"one", "two", "one"}) {
		t.Errorf("the pictures are %q", got)
	}
}

func resourceContents(t *testing.T, doc *simplescheme.Document) (all []string) {
	for _, r := range doc.Resources {
		content, err := r.Open()
		if err != nil {
			t.Fatal(err)
		}
		data, _ := io.ReadAll(content)
		content.Close()
		all = append(all, string(data))
	}
	return all
}

// openpyxl runs a script in a folder, and returns what it prints.
func openpyxl(t *testing.T, dir, script string) []byte {
	cmd := exec.Command(testkit.Python(t, "openpyxl"), "-c", "import openpyxl, json, datetime\n"+script)
	cmd.Dir, cmd.Stderr = dir, t.Output()
	out, err := cmd.Output()
	if err != nil {
		t.Fatal(err)
	}
	return out
}

func TestOpenpyxlWorkbookReadsLikeItsCSV(t *testing.T) {
	dir := t.TempDir()
	openpyxl(t, dir, `
book = openpyxl.Workbook()
book.active.title = "Cover"
for row in [["Title", "Dusk"], ["Client", "Lab"], ["Duration", "00:42:00:00"]]:
    book.active.append(row)
for name in "Old", "QC", "Sound":
    sheet = book.create_sheet(name)
    sheet.append(["QC report"])
    sheet.append([])
    sheet.append(["Issue", "Time", None, "Level", "Intended"])
    sheet.append([None, "In", "Out"])
    sheet.append([name + " größe", datetime.time(0, 1, 30), datetime.timedelta(seconds=95), 0.25, True])
    sheet.append(["two\nlines", datetime.time(0, 2, 0, 40000), "0:02:01", 3, False])
    sheet["D5"].number_format = "0%"
    sheet["B6"].number_format = "h:mm:ss.000"
    for cells in "A1:E1", "A3:A4", "B3:C3":
        sheet.merge_cells(cells)
    sheet.row_dimensions[6].hidden = True
book["Old"].sheet_state = "hidden"
book.save("qc.xlsx")`)
	const saved = "QC report,,,,\n,,,,\nIssue,Time,,Level,Intended\n,In,Out,,\n" +
		"%s größe,0:01:30,0:01:35,25%%,TRUE\n\"two\nlines\",0:02:00.040,0:02:01,3,FALSE\n"
	src := testkit.Source(t, filepath.Join(dir, "qc.xlsx"))
	for _, c := range []struct{ option, name, notes string }{
		{"", "QC", "workbook-hidden-rows workbook-sheets-left"},
		{"sound", "Sound", "workbook-hidden-rows"},
		{"2", "Old", "workbook-hidden-rows"},
	} {
		fromCSV, _ := read(t, inMemory(fmt.Sprintf(saved, c.name)), CSV, at25)
		doc, found := read(t, src, XLSX, Options{Rate: fps25, Sheet: c.option})
		got, want := describe(t, doc), describe(t, fromCSV)
		first := "2250..2375 " + c.name + " größe intended +Level=25%"
		if !slices.Equal(got, want) || got[0] != first || codes(found) != c.notes {
			t.Errorf("sheet %q: got %q with %v, want %q", c.option, got, *found, want)
		}
	}
	_, err := Read(src, XLSX, Options{Sheet: "5"}, imf.Env{})
	if err == nil || !strings.Contains(err.Error(), `"Cover", "Old", "QC", "Sound"`) {
		t.Errorf("a sheet that is not there: %v", err)
	}
}

func TestOpenpyxlReadsOurs(t *testing.T) {
	full := Marker{Name: "=1+1", Comment: "größe\n<b>", Intended: true, Extra: []Extra{{"Level", "007"}}}
	doc := document(fps25, event("25", "50", full), event("75", "", Marker{Name: "B"}))
	out, _ := write(t, doc, XLSX, Options{Start: "10:00:00:00"})
	dir := t.TempDir()
	if err := os.WriteFile(filepath.Join(dir, "out.xlsx"), []byte(out), 0o600); err != nil {
		t.Fatal(err)
	}
	type sheet struct {
		Cells         [][]string
		Types, Frozen string
		Width         float64
	}
	var got sheet
	err := json.Unmarshal(openpyxl(t, dir, `
sheet = openpyxl.load_workbook("out.xlsx").active
print(json.dumps({
    "Cells": [[c.value or "" for c in row] for row in sheet],
    "Types": " ".join({c.data_type + c.number_format for row in sheet for c in row if c.value}),
    "Frozen": sheet.freeze_panes, "Width": sheet.column_dimensions["A"].width}))`), &got)
	want := sheet{[][]string{
		{"Start", "End", "Name", "Comment", "Intended", "Level"},
		{"10:00:01:00", "10:00:02:00", "=1+1", "größe\n<b>", "yes", "007"},
		{"10:00:03:00", "open", "B", "", "", ""},
	}, "s@", "A2", 14}
	if err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("got %#v, %v", got, err)
	}
}

func TestWorkbookKeepsTextAndThumbnails(t *testing.T) {
	opt := at25
	opt.Dir = openRoot(t, testkit.Repo("samples")).FS()
	list := "Start,Name,Image\n00:00:01:00,''=1,stills/dusk.png\n00:00:02:00,_x0041_,\n00:00:03:00,-,stills/dusk.png\n"
	doc, _ := read(t, inMemory(list), CSV, opt)
	out, found := write(t, doc, XLSX, Options{})
	if again, _ := write(t, doc, XLSX, Options{}); again != out || len(*found) > 0 {
		t.Errorf("the output varies, or has notes: %v", *found)
	}
	back, found := read(t, inMemory(out), XLSX, at25)
	if got := describe(t, back); !slices.Equal(got, describe(t, doc)) || len(*found) > 0 {
		t.Errorf("got %q with %v", got, *found)
	}
	if !slices.Equal(resourceContents(t, back), resourceContents(t, doc)) {
		t.Error("the picture has changed")
	}
}

// The parts are changed one by one, since a changed archive fails its checksums.
func FuzzWorkbook(f *testing.F) {
	rows := textRow("Start", "Name") + textRow(`<c r="A2" s="1"><f>X</f><v>0.5</v></c>`, `<c t="s"><v>0</v></c>`)
	drawing := `<wsDr><oneCellAnchor><row>1</row><blip embed="1.png"/></oneCellAnchor></wsDr>`
	formats := []string{"[h]:mm:ss.00", `00\:00\:00\:00`, "# ?/?;[Red]0.0E+0", "yyyy-mm-dd h:mm AM/PM", `0"s"`}
	for _, format := range formats {
		f.Add(format, rows, drawing)
	}
	f.Fuzz(func(t *testing.T, format, rows, drawing string) {
		book := oneSheet(format, rows).with("xl/d.xml", drawing).with("xl/1.png", "one").
			with("xl/_rels/s.xml.rels", related("drawing", "d.xml")).
			with("xl/_rels/d.xml.rels", related("image", "1.png"))
		doc, err := Read(inMemory(book.zipped()), XLSX, at25, imf.Env{})
		if err != nil {
			return
		}
		out, _ := write(t, doc, XLSX, at25)
		if _, err := Read(inMemory(out), XLSX, at25, imf.Env{}); err != nil {
			t.Fatal(err)
		}
	})
}
