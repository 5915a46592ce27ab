package markers

import (
	"fmt"
	"strings"
	"testing"

	"github.com/imf-tev/imf-tev/imf"
)

func BenchmarkReadSheet(b *testing.B) {
	label := func(n int) string { return fmt.Sprintf("%02d:%02d:%02d:%02d", n/90000, n/1500%60, n/25%60, n%25) }
	var sheet strings.Builder
	sheet.WriteString("Start,End,Name,Comment\n")
	for i := range 300_000 {
		fmt.Fprintf(&sheet, "%s,%s,Shot %d,Checked\n", label(5*i), label(5*i+3), i)
	}
	src := inMemory(sheet.String())
	b.ReportAllocs()
	for b.Loop() {
		if _, err := Read(src, CSV, at25, imf.Env{}); err != nil {
			b.Fatal(err)
		}
	}
}
