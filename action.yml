name: bringup check
description: Boot device trees on simulated silicon, and annotate the lines that kill USB or PCIe
branding:
  icon: cpu
  color: green

inputs:
  boards:
    description: The trees to check, as paths or shell patterns separated by white space
    required: true
  include:
    description: Folders to search for includes, separated by white space
    default: ''
  baseline:
    description: A file of accepted findings, from `bringup check --write-baseline`
    default: ''
  args:
    description: More flags for `bringup check`, separated by white space
    default: ''

runs:
  using: composite
  steps:
    - name: Build bringup
      shell: bash
      run: |
        cd "$GITHUB_ACTION_PATH"
        npm run --silent setup -- --reporter=silent
        npm run --silent build:cli

    - name: Check the boards
      shell: bash
      # Through the environment, so that an input is never read as shell code.
      env:
        BOARDS: ${{ inputs.boards }}
        INCLUDE: ${{ inputs.include }}
        BASELINE: ${{ inputs.baseline }}
        ARGS: ${{ inputs.args }}
      run: |
        shopt -s globstar
        flags=()
        for folder in $INCLUDE; do flags+=(-I "$folder"); done
        if [[ -n $BASELINE ]]; then flags+=(--baseline "$BASELINE"); fi
        node "$GITHUB_ACTION_PATH/apps/cli/dist/bringup.js" check --format github "${flags[@]}" $ARGS -- $BOARDS
