format: jb-book
root: book/welcome
parts:
  - caption: First steps
    chapters:
      - file: book/whole-method
  - caption: I Setting
    numbered: 2
    chapters:
      - file: book/setting/01-sphere
      - file: book/setting/02-levy-processes
      - file: book/setting/03-noise
      - file: book/setting/04-solution
  - caption: II Spectral
    numbered: 2
    chapters:
      - file: book/spectral/05-truncation
      - file: book/spectral/06-weak-convergence
  - caption: III Euler–Maruyama
    numbered: 2
    chapters:
      - file: book/euler-maruyama/07-schemes
      - file: book/euler-maruyama/08-convergence-in-time
  - caption: IV Numerics
    numbered: 2
    chapters:
      - file: book/numerics/09-experiments-in-space
      - file: book/numerics/10-experiments-in-time
  - caption: V Further
    numbered: 2
    chapters:
      - file: book/further/11-exact-simulation
      - file: book/further/12-dependent-noise
      - file: book/further/13-monte-carlo
      - file: book/further/14-data
  - caption: VI Beyond
    numbered: 2
    chapters:
      - file: book/beyond/15-single-paths
      - file: book/beyond/16-heavy-tails
      - file: book/beyond/17-nonlinear
      - file: book/beyond/18-climate
  - caption: Appendix
    chapters:
      - file: book/appendix/rates
      - file: book/appendix/notation
      - file: book/appendix/paper
      - file: book/appendix/open-problems
      - file: book/appendix/running
      - file: book/appendix/teaching
      - file: book/appendix/library
      - file: book/appendix/extending
      - file: book/appendix/data
      - file: book/appendix/speed
      - file: book/appendix/bibliography
      - file: book/appendix/subject-index
