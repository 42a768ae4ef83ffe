package main

import (
	"fmt"
	"regexp"
	"strings"

	"github.com/spf13/cobra"

	"bfcpu/fpga"
	"bfcpu/internal/files/safetext"
)

func init() { register(newFlashCommand) }

type flashFlags struct {
	dryRun bool
	target int
}

var flashTargets = []string{"sram", "flash"}

func newFlashCommand() *cobra.Command {
	f := &flashFlags{}
	cmd := &cobra.Command{
		Use:   "flash [DIR] [-- OPTION...]",
		Short: "Put a bitstream on its board",
		Long: `Put the bitstream that 'bfcpu build' left in DIR (default out) on its board,
with openFPGALoader. Options after -- go to openFPGALoader.

The iCE40 boards are loaded into flash, which is then read back. The others are
loaded into SRAM, which lasts until the power goes, unless --to says flash.

With two boards attached, choose one by the bus and device numbers that
'openFPGALoader --scan-usb' shows. A Colorlight or an iCESugar-Pro cannot be
chosen that way, and must be the only one of its kind.`,
		Example: `  bfcpu flash out
  bfcpu flash out --to flash
  bfcpu flash out --dry-run
  bfcpu flash out -- --busdev-num 1:5`,
		Args: func(cmd *cobra.Command, args []string) error {
			own, _ := splitAtDash(cmd, args)
			return cobra.MaximumNArgs(1)(cmd, own)
		},
		ValidArgsFunction: cobra.FixedCompletions(nil, cobra.ShellCompDirectiveFilterDirs),
		RunE:              f.run,
	}
	cmd.Flags().BoolVar(&f.dryRun, "dry-run", false, "check the build and print the command, but do not run it")
	choiceFlag(cmd, &f.target, "to", "", flashTargets, "where the bitstream goes")
	cmd.Flags().Lookup("to").DefValue = ""
	return cmd
}

func splitAtDash(cmd *cobra.Command, args []string) (before, after []string) {
	if n := cmd.ArgsLenAtDash(); n >= 0 {
		return args[:n], args[n:]
	}
	return args, nil
}

func (f *flashFlags) run(cmd *cobra.Command, args []string) error {
	dir, target := "out", ""
	own, extra := splitAtDash(cmd, args)
	if len(own) > 0 {
		dir = own[0]
	}
	if cmd.Flags().Changed("to") {
		target = flashTargets[f.target]
	}
	plan, err := fpga.PrepareFlash(dir, target, extra)
	if err != nil {
		return blameFolder(err)
	}
	if f.dryRun {
		_, err := fmt.Fprintln(cmd.OutOrStdout(), shellLine(plan.Command))
		return err
	}
	cmd.PrintErrln(safetext.Line(shellLine(plan.Command)))
	if err := plan.Run(cmd.Context(), cmd.ErrOrStderr()); err != nil {
		return err
	}
	cmd.PrintErrf("Loaded into %s. The serial port runs at %d baud, 8N1.\n", plan.Target, plan.Report.Baud)
	if plan.Note != "" {
		cmd.PrintErrln(plan.Note)
	}
	return nil
}

var needsNoQuotes = regexp.MustCompile(`^[\w./:=+,@-]+$`)

// shellLine joins words so that a POSIX shell would take them apart again.
func shellLine(words []string) string {
	quoted := make([]string, len(words))
	for i, word := range words {
		if quoted[i] = word; !needsNoQuotes.MatchString(word) {
			quoted[i] = "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
		}
	}
	return strings.Join(quoted, " ")
}
