// The point of the boundary in hand. It lies in the workspace.

@unmanaged
export class FacePoint {
  outwardsX: f64;
  outwardsY: f64;
  /** If the face parts the velocities by quadrants: the side of a square that does so too. Otherwise −1. */
  aligned: i32;
  incoming: usize;
  outgoing: usize;

  @inline
  get outwards(): v128 {
    return v128.load(changetype<usize>(this));
  }
}
