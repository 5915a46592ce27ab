package imp

import (
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/testkit"
)

func BenchmarkAdd(b *testing.B) {
	for _, size := range []int64{1 << 20, 100 << 30} {
		b.Run(fmt.Sprint("essence=", size), func(b *testing.B) {
			dir, input, out := largePackage(b, size), sampleInput(b, "chapters.xml"), newDir(b)
			for b.Loop() {
				p := testkit.Must(Open(dir, Options{}, imf.Env{}))
				testkit.Must(p.Add(b.Context(), input, AddOptions{}, out, imf.Env{}))
				p.Close()
				os.RemoveAll(out.Dir)
			}
		})
	}
}

func benchmarkCheck(b *testing.B, dir string) {
	for b.Loop() {
		b.SetBytes(testkit.Must(Check(b.Context(), dir, CheckOptions{}, imf.Env{})).HashedBytes)
	}
}

func BenchmarkCheckSmall(b *testing.B) {
	benchmarkCheck(b, testkit.Corpus(b, "imp", "transkoder-2398-crlf"))
}

func BenchmarkCheckHashes(b *testing.B) {
	benchmarkCheck(b, largePackage(b, 128<<20, 256<<20, 128<<20))
}

func BenchmarkManyAssets(b *testing.B) {
	for _, n := range []int{1000, 10000} {
		b.Run(fmt.Sprint(n), func(b *testing.B) {
			dir := copySample(b)
			var assets []listed
			for i := range n {
				assets = append(assets, listed{id: imf.Env{}.NewID().String(),
					path: fmt.Sprint(i, ".png"), mimeType: "image/png"})
				writeText(b, filepath.Join(dir, assets[i].path), "x")
			}
			relist(b, dir, func() {}, assets...)
			for b.Loop() {
				p := testkit.Must(Open(dir, Options{}, imf.Env{}))
				testkit.Must(p.Add(b.Context(), eventsAt("25 1"), AddOptions{},
					Output{InPlace: true, DryRun: true}, imf.Env{}))
				p.Close()
				testkit.Must(Check(b.Context(), dir, CheckOptions{}, imf.Env{}))
			}
		})
	}
}
