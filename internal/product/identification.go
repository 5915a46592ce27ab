package product

import (
	"strconv"
	"strings"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imf/mxf"
)

// productID names imf-tev in an Identification set, in every version.
var productID = imf.ID{0x6f, 0x3b, 0x1c, 0x52, 0x9d, 0x47, 0x4e, 0x0a, 0xb5, 0xe8, 0x21, 0xc4, 0x7a, 0x90, 0xd3, 0x6e}

// Identification returns the set for a file that is written at now.
func Identification(now mxf.Value, env imf.Env) *mxf.Set {
	version := versionRecord(Version())
	return mxf.NewSet("Identification").
		Put("GenerationID", mxf.UUID(env.NewID())).
		Put("FileModificationDate", now).
		Put("ApplicationSupplierName", mxf.Text(Name)).
		Put("ApplicationName", mxf.Text(Name)).
		Put("ApplicationVersionString", mxf.Text(Version())).
		Put("ApplicationProductID", mxf.UUID(productID)).
		Put("ToolkitVersion", version).
		Put("ApplicationPlatform", mxf.Text("Go")). // not the system, so that every machine writes the same bytes
		Put("ApplicationVersion", version)
}

// versionRecord gives "v1.2.3" as major, minor, patch, build and kind of
// release. What is not a number, and the last two, are 0: unknown.
func versionRecord(version string) mxf.Value {
	members := []mxf.Value{mxf.Int(0), mxf.Int(0), mxf.Int(0), mxf.Int(0), mxf.Int(0)}
	version, _, _ = strings.Cut(strings.TrimPrefix(version, "v"), "-")
	for i, s := range strings.SplitN(version, ".", 3) {
		if n, err := strconv.ParseUint(s, 10, 16); err == nil {
			members[i] = mxf.Int(int64(n))
		}
	}
	return mxf.List(members...)
}
