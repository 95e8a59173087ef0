"""The joint moves of a crowd on a board, at one stage."""

from tngasp.kernel.buffers import Ints
from tngasp.kernel.crowd import Crowd
from tngasp.kernel.joint_moves import JointMoves
from tngasp.tuning import CELL_WORK
from tngasp.unfolded.board import Board


class CrowdMoves(JointMoves):
    """For each option: the code of those who have it, its step, and their code after it, or -1 if they leave."""

    def __init__(self, board: Board) -> None:
        super().__init__(board.work)
        self.board = board
        self.code = Ints()
        self.step = Ints()
        self.after = Ints()

    def start_over(self) -> None:
        self.clear()
        self.code.size = self.step.size = self.after.size = 0

    def offer(self, code: int, step: int) -> None:
        self.add_option()
        self.code.push(code)
        self.step.push(step)
        self.after.push(self.board.after(code, step))

    def offer_all(self, crowd: Crowd, stage: int) -> None:
        """Make every step of every member an option."""
        board = self.board
        self.start_over()
        for k in range(crowd.size):
            code = crowd.codes.at[k]
            node = board.member_node(code, stage)
            for j in range(board.first[node], board.first[node + 1]):
                self.offer(code, board.steps[j])
            self.close_group(crowd.counts.at[k])
        board.work.add(6 * CELL_WORK * self.step.size)

    def forced_stages(self, stage: int, most: int) -> int:
        """For how many stages, up to some number, nobody has a choice and no load or fee changes."""
        for option in range(self.step.size):
            most = min(most, self.board.forced_stages(self.board.member_node(self.code.at[option], stage), stage))
        return most

    def moved(self, counts: Ints, crowd: Crowd) -> None:
        """Make a crowd what is left after this many take each option."""
        crowd.clear()
        for option in range(self.step.size):
            if counts.at[option] and self.after.at[option] >= 0:
                crowd.add(self.after.at[option], counts.at[option])

    def charge_among(self, counts: Ints, errand: int, step: int, stage: int) -> int:
        """What one more player pays for a step, if this many take each option."""
        load = 1
        for option in range(self.step.size):
            if self.board.resource[self.step.at[option]] == self.board.resource[step]:
                load += counts.at[option]
        return self.board.charge(errand, step, stage, load)
