package main

import (
	"maps"
	"os"
	"os/exec"
	"strings"
	"testing"

	"github.com/imf-tev/imf-tev/imp"
	"github.com/imf-tev/imf-tev/internal/testkit"
)

func TestNoOutputReplacesAFileOfAPackage(t *testing.T) {
	inScratch(t)
	must(t, "wrap samples/chapters.xml -o whole.mxf")
	must(t, "unwrap whole.mxf -o parts")
	must(t, "sidecar samples/package parts/events.xml parts/manifest.xml --as-is --in-place")
	before := tree(t, ".")
	lines := []string{"unwrap whole.mxf -o samples/package --force"}
	for _, command := range []string{"events", "convert", "wrap", "view", "validate"} {
		for _, name := range []string{"ASSETMAP.xml", "PKL.xml", "events.xml"} {
			lines = append(lines, command+" samples/chapters.xml --force -o samples/package/"+name)
		}
	}
	for _, line := range lines {
		if o := try(t, "", line); o.status != exitInput || !strings.Contains(o.stderr, "a package") {
			t.Errorf("%s: exit %d: %s", line, o.status, o.stderr)
		}
		if !maps.Equal(tree(t, "."), before) {
			t.Fatalf("%s changed the folder", line)
		}
	}
}

func TestBackupFlag(t *testing.T) {
	inScratch(t)
	says(t, must(t, "add samples/package samples/chapters.xml --in-place --backup none"),
		"Removed, with no backup: CPL.xml")
	says(t, must(t, "remove samples/package --track events --in-place --backup kept"), "Moved to kept")
	if _, err := os.Stat("samples/package/imf-tev-backup"); err == nil || len(tree(t, "kept")) != 5 {
		t.Errorf("kept %d entries, and in the package: %v", len(tree(t, "kept")), err)
	}
}

// withRecut gives samples/package a second CPL, which starts at another timecode.
func withRecut(t *testing.T) {
	files := tree(t, "samples/package")
	const first, second = "34cbe5fb-2f57-43bd-b4a3-dd11bb3dad5b", "00000000-0000-4000-8000-000000000002"
	recut := strings.NewReplacer(first, second, "10:00:00:00", "09:59:00:00").Replace(files["CPL.xml"])
	save(t, "samples/package/CPL2.xml", recut)
	entry := "<Asset><Id>urn:uuid:" + second + "</Id>" +
		"<ChunkList><Chunk><Path>CPL2.xml</Path></Chunk></ChunkList></Asset>"
	assetMap := strings.Replace(files["ASSETMAP.xml"], "</AssetList>", entry+"</AssetList>", 1)
	save(t, "samples/package/ASSETMAP.xml", assetMap)
}

func TestCPLGivenTwice(t *testing.T) {
	inScratch(t)
	withRecut(t)
	const both = " --cpl CPL.xml --cpl CPL2.xml"
	for _, line := range []string{
		"add samples/package samples/qc.csv -o out", "events samples/package", "info samples/package",
	} {
		o := try(t, "", line+both)
		says(t, o.stderr, "give --cpl once")
		if o.status != exitUsage {
			t.Errorf("%s: exit %d", line, o.status)
		}
	}
	r := mustJSON[imp.Result](t,
		"sidecar samples/package samples/stills/dusk.png -o out --json --strict --cpl 34cb"+both)
	scm := tree(t, "out")[r.Written[1].Path]
	says(t, scm, "34cbe5fb", "000000000002")
	if strings.Count(scm, "<CPLId>") != 2 {
		t.Error(scm)
	}
	says(t, try(t, "", "sidecar samples/package samples/chapters.csv --dry-run"+both).stderr,
		"CPL2.xml runs at 25/1 from 09:59:00:00")
}

func TestMXFSidecarKeepsItsID(t *testing.T) {
	inScratch(t)
	withRecut(t)
	wrapped := mustJSON[imp.Asset](t, "wrap samples/chapters.xml -o ev.mxf --json")
	r := mustJSON[imp.Result](t, "sidecar samples/package ev.mxf --as-is --in-place --cpl CPL.xml --json --strict")
	if r.Written[0].ID != wrapped.ID {
		t.Errorf("%s is listed as %s", wrapped.ID, r.Written[0].ID)
	}
	again := mustJSON[imp.Result](t, "sidecar samples/package ev.mxf --as-is --in-place --cpl CPL2.xml --json")
	if again.Written[0].Kind != imp.KindSidecarMap {
		t.Errorf("the file was copied again: %v", again.Written)
	}
	says(t, tree(t, "samples/package")[again.Written[0].Path], wrapped.ID.String())
	must(t, "sidecar samples/package ev.mxf --as-is -o out --cpl CPL.xml")
	must(t, "validate samples/package out")
	says(t, try(t, "", "sidecar samples/recut ev.mxf ev.mxf --as-is --dry-run").stderr, "attach only one")
}

func TestSidecarWarnsOfTLCInMXF(t *testing.T) {
	inScratch(t)
	says(t, try(t, "", "sidecar samples/package samples/camera.mxf --as-is -o whole").stderr,
		"Photon aborts", "[sidecar-tlc-mxf]")
	must(t, "sidecar samples/package samples/camera.mxf -o labels --strict")
}

func TestSidecarSaysThatSoundIsLeftOut(t *testing.T) {
	ffmpeg := testkit.Tool(t, "ffmpeg")
	inScratch(t)
	args := split("-v error -f lavfi -i sine=r=48000:d=0.2 -c:a pcm_s24le -f mxf_opatom tone.mxf")
	tone := exec.Command(ffmpeg, args...)
	if out, err := tone.CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, out)
	}
	says(t, try(t, "", "sidecar samples/package tone.mxf -o a").stderr, "not its sound", "--as-is")
	must(t, "sidecar samples/package tone.mxf -o b --as-is --strict")
	must(t, "sidecar samples/package tone.mxf -o c --from mxf --strict")
}
