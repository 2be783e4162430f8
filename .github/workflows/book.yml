# Tests every change, and publishes the site from the default branch.
# For the latter, choose "GitHub Actions" as the source under Settings > Pages.
name: book

on: [push, pull_request, workflow_dispatch]

permissions:
  contents: read

# A newer push stops the run of an older one.
concurrency:
  group: book-${{ github.ref }}
  cancel-in-progress: true

jobs:
  test:
    runs-on: ubuntu-latest
    container: debian:bookworm  # .ci/run installs Debian's packages
    timeout-minutes: 90
    steps:
      - name: Install what the checkout and the set-up need
        run: |
          apt-get update -qq
          apt-get install -y -qq --no-install-recommends bzip2 ca-certificates git make python3
          git config --global --add safe.directory "$GITHUB_WORKSPACE"
      - uses: actions/checkout@v7
        with:
          fetch-depth: 0  # the library's version counts its commits
          persist-credentials: false
      - uses: mamba-org/setup-micromamba@v2  # .ci/run fetches the newest Python with it
        with:
          micromamba-binary-path: /usr/local/bin/micromamba
          init-shell: none
      - run: .ci/run
      - uses: actions/upload-artifact@v7
        with:
          name: book-pdf
          path: _build/book.pdf
      - uses: actions/upload-pages-artifact@v5
        with:
          path: _build/html

  publish:
    needs: test
    if: >-
      github.event_name != 'pull_request' &&
      github.ref == format('refs/heads/{0}', github.event.repository.default_branch)
    runs-on: ubuntu-latest
    permissions:
      contents: read
      pages: write
      id-token: write
    environment:
      name: github-pages
      url: ${{ steps.pages.outputs.page_url }}
    steps:
      - name: Refuse an older commit, whose run someone has started again
        env:
          GH_TOKEN: ${{ github.token }}
        run: |
          newest=$(gh api "repos/$GITHUB_REPOSITORY/git/ref/heads/$GITHUB_REF_NAME" --jq .object.sha)
          if [ "$newest" != "$GITHUB_SHA" ]; then
            echo "Not published: the branch has moved on to $newest." >&2
            exit 1
          fi
      - id: pages
        uses: actions/deploy-pages@v5
