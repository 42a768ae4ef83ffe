package main

import (
	"cmp"
	"errors"
	"fmt"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"bfcpu/fpga"
	"bfcpu/internal/files/safetext"
)

func init() { register(newToolsCommand) }

// toolsFlag is --tools, which chooses between native tools and their YoWASP builds.
type toolsFlag struct{ tools int }

func (f *toolsFlag) bindTools(cmd *cobra.Command) {
	choiceFlag(cmd, &f.tools, "tools", "", []string{"auto", "native", "yowasp"}, "which builds of Yosys and nextpnr to use")
}

func (f *toolsFlag) toolKind() fpga.ToolKind {
	return []fpga.ToolKind{fpga.AnyTools, fpga.NativeTools, fpga.YoWASPTools}[f.tools]
}

func sayTo(cmd *cobra.Command) func(string) { return func(line string) { cmd.PrintErrln(line) } }

func newToolsCommand() *cobra.Command {
	f := &toolsFlag{}
	cmd := &cobra.Command{
		Use:   "tools",
		Short: "Check the FPGA tools, or install them",
		Long: `Show which Yosys, nextpnr, packers and openFPGALoader were found, and check that
each runs. A native tool on PATH comes first, unless it is too old, and then its
YoWASP build.

Every build needs yosys. An iCE40 also needs nextpnr-ice40 and icepack; an ECP5,
nextpnr-ecp5 and ecppack; and a Gowin, nextpnr-himbaechel-gowin and gowin_pack.
Only 'bfcpu flash' needs openFPGALoader.`,
		Args: cobra.NoArgs,
		RunE: f.list,
	}
	install := &cobra.Command{
		Use:   "install [gowin]",
		Short: "Install pinned YoWASP builds of Yosys and nextpnr, without root",
		Long: `Install pinned YoWASP builds of Yosys, nextpnr and the packers from PyPI, into
bfcpu/yowasp in the user's cache folder. It needs Python 3, and about 600 MB.

The tools for the iCE40 and the ECP5 always come. Those for the Tang Nano boards
take 250 MB more, and come only with the word gowin.`,
		ValidArgs: []string{"ice40", "ecp5", "gowin"},
		Args:      cobra.MatchAll(cobra.MaximumNArgs(1), cobra.OnlyValidArgs),
		RunE: func(cmd *cobra.Command, args []string) error {
			if err := fpga.InstallToolsFor(cmd.Context(), append(args, "ice40")[0], sayTo(cmd)); err != nil {
				return err
			}
			return f.list(cmd, args)
		},
	}
	f.bindTools(cmd)
	f.bindTools(install)
	cmd.AddCommand(install)
	return cmd
}

// list fails for a tool that is broken, but not for one that is missing or too old: few people need them all.
func (f *toolsFlag) list(cmd *cobra.Command, _ []string) error {
	table := tabwriter.NewWriter(cmd.OutOrStdout(), 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, "TOOL\tKIND\tVERSION\tPATH")
	var missing, broken []error
	for _, t := range fpga.Tools(cmd.Context(), f.toolKind(), sayTo(cmd)) {
		switch {
		case t.Path == "":
			t.Kind, t.Path, missing = "missing", "-", append(missing, t.Err)
		case t.Err != nil && t.Version != "":
			t.Version, missing = t.Version+", too old", append(missing, t.Err)
		case t.Err != nil:
			t.Version, broken = "broken", append(broken, t.Err)
		}
		fmt.Fprintf(table, "%s\t%s\t%s\t%s\n", t.Name, t.Kind, cmp.Or(t.Version, "-"), safetext.Line(t.Path))
	}
	if err := cmp.Or(cmd.Context().Err(), table.Flush()); err != nil {
		return err
	}
	for _, err := range missing {
		cmd.PrintErrln(err)
	}
	return errors.Join(broken...)
}
